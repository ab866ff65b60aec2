#include "methods/survey/yield.hpp"

#include "data/messages.hpp"

namespace annuli::survey {

YieldPosterior yield_posterior(const Fishery& fishery, std::span<const Growth> draws, double level) {
  constexpr double kLargestWeight = 1e100;  // The variance of the yield, which squares it, must not overflow.
  const YieldPerRecruit recruit(fishery.mortality, fishery.selectivity);
  YieldPosterior posterior{recruit.fishing()};
  std::vector<std::vector<double>> yields(posterior.fishing.size());
  std::vector<double> weights(fishery.mortality.size());
  for (const Growth& growth : draws) {
    // The curve gives the median length, and this the mean.
    const double asymptote = growth.asymptote * std::exp(growth.sigma * growth.sigma / 2);
    for (std::size_t age = 0; age < weights.size(); ++age) {
      weights[age] = fishery.a * std::pow(length_in_year_class(asymptote, growth.rate, growth.t0, age), fishery.b);
    }
    if (!(weights.back() < kLargestWeight)) {
      throw Refusal(
          "The option \"yield\" gives weights too large to compute. Check a and b, and the spread of the lengths.");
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
