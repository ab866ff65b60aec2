#include "methods/survey/bands.hpp"

#include <algorithm>

#include "numerics/distributions.hpp"
#include "numerics/scalar_search.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

constexpr int kBandPoints = 49;  // Enough for a smooth plot.

struct Normal {
  double mean;
  double sd;
};

// The quantile, at the probability Phi(z), of an equally weighted mixture of normals. The root is found on the probit
// scale, where the equation is nearly linear.
double mixture_quantile(std::span<const Normal> parts, double z) {
  constexpr double kLeastTail = 1e-15;         // Keeps the probit finite.
  constexpr double kQuantileTolerance = 1e-4;  // In log length: finer than a plot shows.
  const auto excess = [&](double x) {
    double below = 0;
    for (const Normal part : parts) below += std::erfc((part.mean - x) / (part.sd * M_SQRT2)) / 2;
    return normal_quantile(std::clamp(below / parts.size(), kLeastTail, 1 - kLeastTail)) - z;
  };
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (const Normal part : parts) {
    least = std::min(least, part.mean + z * part.sd);
    most = std::max(most, part.mean + z * part.sd);
  }
  const Point low{least, excess(least)};
  const Point high{most, excess(most)};
  if (!(low.value < 0 && high.value > 0)) return (least + most) / 2;
  return find_root(excess, low, high, kQuantileTolerance);
}

double first_age_with_length(const Model& model, std::span<const Growth> draws, double oldest) {
  // As shares of the oldest age. Log length does not exist at t0.
  constexpr double kMarginAboveT0 = 1e-6;
  constexpr double kSearchStep = 1e-3;
  double age = 0;
  for (const Growth& growth : draws) {
    if (model.curve.is_usual) age = std::max(age, growth.curve[kT0] + kMarginAboveT0 * oldest);
    while (age < oldest && model.length_at(growth, age) == kLeastLength) age += kSearchStep * oldest;
  }
  return age;
}

}  // namespace

std::vector<CurvePoint> growth_band(const Model& model, std::span<const Growth> draws, double oldest, double level) {
  constexpr int kSeasonalBandPoints = 200;  // For a curve that waves within each year.
  const double youngest = first_age_with_length(model, draws, oldest);
  const double z = normal_quantile((1 + level) / 2);
  // The spread of single fish is mostly sigma's, so far fewer draws are enough.
  constexpr std::size_t kPredictiveDraws = 250;
  const std::vector<std::size_t> few = thinned(draws.size(), kPredictiveDraws);

  std::vector<CurvePoint> band;
  for (const double along : evenly_spaced(0, 1, model.curve.family.seasonal ? kSeasonalBandPoints : kBandPoints)) {
    // Closer together at young ages, where the curve is most curved: the spacing grows fourfold.
    const double age = youngest + (oldest - youngest) * along * (0.4 + 0.6 * along);
    std::vector<double> lengths;
    lengths.reserve(draws.size());
    for (const Growth& growth : draws) lengths.push_back(model.length_at(growth, age));
    std::vector<Normal> parts;
    parts.reserve(few.size());
    for (const std::size_t draw : few) parts.push_back({std::log(lengths[draw]), draws[draw].sigma});
    band.push_back({age,
                    marginal_of(std::move(lengths), level),
                    {std::exp(mixture_quantile(parts, -z)), std::exp(mixture_quantile(parts, z))}});
  }
  return band;
}

std::vector<SeasonPoint> season_band(const SeasonalClock& clock, std::span<const Growth> draws, double level) {
  constexpr int kMonthEdges = 13;  // A piecewise linear clock needs few points besides its knots.
  std::vector<double> times = evenly_spaced(0, 1, clock.knots.empty() ? kBandPoints : kMonthEdges);
  times.insert(times.end(), clock.knots.begin(), clock.knots.end());
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());

  std::vector<SeasonPoint> band;
  for (const double time : times) {
    const SeasonTerms at = season_terms(clock, time);
    std::vector<double> shares;
    shares.reserve(draws.size());
    for (const Growth& growth : draws) {
      shares.push_back(at.value(growth.season));
    }
    band.push_back({time, marginal_of(std::move(shares), level)});
  }
  return band;
}

}  // namespace annuli::survey
