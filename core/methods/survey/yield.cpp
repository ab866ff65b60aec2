#include "methods/survey/yield.hpp"

#include "data/messages.hpp"

namespace annuli::survey {
namespace {

// The mean length of the fish from `age` to `age` + 1. `year` is a rule for that span.
double mean_length(const Model& model, const Growth& growth, double age, const QuadratureRule& year) {
  // The curve gives the median length, and this makes it the mean.
  const double to_mean = std::exp(growth.sigma * growth.sigma / 2);
  const CurveValues<double>& values = growth.curve;
  if (model.curve.is_usual) return length_in_year_class(values[kAsymptote] * to_mean, values[kRate], values[kT0], age);
  double sum = 0;
  for (std::size_t i = 0; i < year.nodes.size(); ++i)
    sum += year.weights[i] * std::max(model.curve.length_at(values, age + year.nodes[i]), 0.0);
  return sum * to_mean;
}

}  // namespace

YieldPosterior yield_posterior(const Model& model, const Fishery& fishery, std::span<const Growth> draws,
                               double level) {
  constexpr double kLargestWeight = 1e100;  // The variance of the yield, which squares it, must not overflow.
  constexpr int kNodesInYear = 8;           // Enough for a corner or a seasonal wave, to about a thousandth.
  const QuadratureRule year = gauss_legendre(kNodesInYear, 0, 1);
  const YieldPerRecruit recruit(fishery.mortality, fishery.selectivity);
  YieldPosterior posterior{recruit.fishing()};
  std::vector<std::vector<double>> yields(posterior.fishing.size());
  std::vector<double> weights(fishery.mortality.size());
  for (const Growth& growth : draws) {
    for (std::size_t age = 0; age < weights.size(); ++age) {
      const double length = mean_length(model, growth, age, year);
      if (!std::isfinite(length)) {
        throw Refusal("The option \"yield\" reaches age " + show(age) + ", at which the " + model.curve.name +
                      " curve has no finite length in some draws. End it at a younger age, or choose a curve that "
                      "levels off.");
      }
      weights[age] = fishery.a * std::pow(length, fishery.b);
      if (!(weights[age] < kLargestWeight)) {
        throw Refusal(
            "The option \"yield\" gives weights too large to compute. Check a and b, and the spread of the lengths.");
      }
    }
    const YieldCurve curve = recruit.curve(weights);
    for (std::size_t i = 0; i < yields.size(); ++i) yields[i].push_back(curve.yields[i]);
    posterior.f_max.push_back(curve.f_max);
    posterior.f_01.push_back(curve.f_01);
  }
  for (std::vector<double>& at_one : yields) posterior.band.push_back(marginal_of(std::move(at_one), level));
  return posterior;
}

}  // namespace annuli::survey
