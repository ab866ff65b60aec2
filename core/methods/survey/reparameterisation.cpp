#include "methods/survey/reparameterisation.hpp"

#include <algorithm>

namespace annuli::survey {
namespace {

// The data fix a length L at a middling age A, so K = -log(1 - r) / (A - t0), with r = L / Linf. The log of the
// numerator is near log r + r / 2 + r^3 / 2 for r up to 0.95; past 1, where it does not exist, the cube is
// continued by its tangent.
Shear rate_by_asymptote(double length) {
  return {kAsymptote, kRate, [length](double asymptote) {
            const double r = length / asymptote;
            const double square = std::min(r * r, 1.0);
            const double cube = r < 1 ? r * square : 3 * r - 2;
            return ValueAndSlope{std::log(r) + (r + cube) / 2, -(1 + r * (1 + 3 * square) / 2) / asymptote};
          }};
}

Shear rate_by_t0(double age) {
  return {kT0, kRate, [age](double t0) { return ValueAndSlope{-std::log(age - t0), 1 / (age - t0)}; }};
}

// A uniform quadratic B-spline (de Boor 1978) with three or more offsets as its coefficients, evenly spaced in log
// Linf. It is linear beyond them.
Shear shear_along_profile(std::size_t shifted, std::vector<double> offsets, double first, double spacing) {
  return {kAsymptote, shifted, [offsets = std::move(offsets), first, spacing](double asymptote) {
            const double position = std::log(asymptote / first) / spacing;
            if (!std::isfinite(position)) return ValueAndSlope{0, 0};
            const auto knot = static_cast<std::size_t>(std::clamp(std::round(position), 1.0, offsets.size() - 2.0));
            const double slope = (offsets[knot + 1] - offsets[knot - 1]) / 2;
            const double second_difference = offsets[knot + 1] - 2 * offsets[knot] + offsets[knot - 1];
            const double x = position - knot;
            const double inside = std::clamp(x, -0.5, 0.5);
            return ValueAndSlope{offsets[knot] + slope * x + second_difference * (0.125 + inside * (x - inside / 2)),
                                 (slope + second_difference * inside) / (spacing * asymptote)};
          }};
}

// Of two free coordinates, by the curvature at the mode.
double covariance(const Mode& mode, std::size_t first, std::size_t second) {
  const std::size_t size = mode.metric.size;
  const auto root = mode.metric.root.begin();
  return std::inner_product(root + first * size, root + (first + 1) * size, root + second * size, 0.0);
}

// A flat prior gives Linf a tail out to its bound, whose scale on the logit is about 1 however narrow the mode is.
TailMap for_long_tail(double mode, double spread) {
  constexpr double kInTail = 1.5;      // The map's slope in the tail: a little above that scale.
  constexpr double kBelowDivisor = 4;  // Far below the mode, the slope is the spread over this.
  const double below = spread / kBelowDivisor;
  // The mode is put where the slope equals its standard deviation.
  const double position = std::log((spread - below) / (kInTail - spread));
  return {kAsymptote, mode - below * position - (kInTail - below) * std::log1p(std::exp(position)), below, kInTail};
}

// Profiles the posterior over Linf: from `point`, multiplies Linf by `factor` and maximises over the other parameters,
// until the density is negligible.
std::vector<std::vector<double>> profile_one_way(const Posterior& posterior, std::vector<double> point, double factor) {
  constexpr std::size_t kMostSteps = 30;  // Each costs a search for a mode.
  constexpr double kLargestDrop = 12;     // In log density: that of a normal at about five standard deviations.
  constexpr double kPinWidth = 1e-9;      // Linf is held by a prior of this relative half-width.
  const LogDensity density = free_density(posterior);
  std::vector<double> gradient(point.size());
  const double lowest = density(free_point(posterior, point), gradient) - kLargestDrop;
  const Bounds bounds = posterior.priors[kAsymptote].bounds;
  Posterior pinned = posterior;
  std::vector<std::vector<double>> points;
  while (points.size() < kMostSteps) {
    const double asymptote = point[kAsymptote] *= factor;
    pinned.priors[kAsymptote] = {Prior::kUniform, {asymptote * (1 - kPinWidth), asymptote * (1 + kPinWidth)}};
    const Mode best = find_mode(pinned, {point});
    if (!std::isfinite(best.log_density)) break;
    point = points.emplace_back(values_at(pinned, best.point));
    const bool inside = asymptote > bounds.lower && asymptote < bounds.upper;
    if (!inside || !(density(free_point(posterior, point), gradient) > lowest)) break;
  }
  return points;
}

}  // namespace

RidgeProfile profile_ridge(const Posterior& posterior, const Mode& mode) {
  // `spread` is the standard deviation of Linf's free coordinate. These thresholds affect only the speed of sampling.
  constexpr double kCompact = 0.04;         // Below this spread, rate_by_asymptote() follows the ridge well enough.
  constexpr double kLongestLogStep = 0.12;  // A shorter step follows the ridge more closely, with more searches.
  constexpr double kT0Margin = 2;           // In standard deviations given Linf, from its bound.
  // The tail is long if the profile extends this many spreads above the mode, or this far in log Linf.
  constexpr double kLongTailSpreads = 8;
  constexpr double kLongTailLogRatio = 1.2;
  constexpr double kTailScale = 1;  // A mode as wide as the tail needs no map.
  const double spread = std::sqrt(covariance(mode, kAsymptote, kAsymptote));
  if (spread < kCompact) return {};
  const std::vector<double> at_mode = values_at(posterior, mode.point);
  const double factor = std::exp(std::min(spread, kLongestLogStep));
  RidgeProfile profile{profile_one_way(posterior, at_mode, 1 / factor)};
  std::reverse(profile.points.begin(), profile.points.end());
  profile.points.push_back(at_mode);
  for (std::vector<double>& point : profile_one_way(posterior, at_mode, factor))
    profile.points.push_back(std::move(point));
  if (profile.points.size() < 3) return {};
  const double t0_variance = covariance(mode, kT0, kT0) - std::pow(covariance(mode, kT0, kAsymptote) / spread, 2);
  profile.shears_t0 = posterior.priors[kT0].bounds.upper - at_mode[kT0] > kT0Margin * std::sqrt(t0_variance);
  const double log_extent = std::log(profile.points.back()[kAsymptote] / at_mode[kAsymptote]);
  if (spread < kTailScale && log_extent > std::min(kLongTailSpreads * spread, kLongTailLogRatio))
    profile.tail_map = for_long_tail(mode.point[kAsymptote], spread);
  return profile;
}

void reparameterise(Posterior& posterior, const CellSample& sample, const RidgeProfile& profile) {
  std::vector<std::size_t> sheared{kRate};
  if (profile.shears_t0) {
    sheared.push_back(kT0);
  } else {
    posterior.untransformed.push_back(kT0);
    posterior.shears.push_back(rate_by_t0(sample.mean_age));
  }
  if (profile.points.empty()) {
    posterior.shears.push_back(rate_by_asymptote(sample.mean_length));
    return;
  }
  posterior.tail_map = profile.tail_map;
  const double first = profile.points[0][kAsymptote];
  const double spacing = std::log(profile.points[1][kAsymptote] / first);
  for (const std::size_t shifted : sheared) {
    std::vector<double> offsets;
    offsets.reserve(profile.points.size());
    for (const std::vector<double>& point : profile.points) offsets.push_back(free_point(posterior, point)[shifted]);
    posterior.shears.push_back(shear_along_profile(shifted, std::move(offsets), first, spacing));
  }
}

}  // namespace annuli::survey
