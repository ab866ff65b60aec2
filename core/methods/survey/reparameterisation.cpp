#include "methods/survey/reparameterisation.hpp"

#include <algorithm>

#include "methods/survey/ridge.hpp"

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

// A uniform quadratic B-spline (de Boor 1978) with three or more offsets as its coefficients, at positions 0, 1, ... It
// is linear beyond them. `per_position` is the derivative of the source by the position.
ValueAndSlope spline_at(const std::vector<double>& offsets, double position, double per_position) {
  if (!std::isfinite(position)) return {0, 0};
  const auto knot = static_cast<std::size_t>(std::clamp(std::round(position), 1.0, offsets.size() - 2.0));
  const double slope = (offsets[knot + 1] - offsets[knot - 1]) / 2;
  const double second_difference = offsets[knot + 1] - 2 * offsets[knot] + offsets[knot - 1];
  const double x = position - knot;
  const double inside = std::clamp(x, -0.5, 0.5);
  return {offsets[knot] + slope * x + second_difference * (0.125 + inside * (x - inside / 2)),
          (slope + second_difference * inside) / per_position};
}

std::vector<double> offsets_along(const RidgeProfile& profile, const Posterior& posterior, std::size_t shifted) {
  std::vector<double> offsets;
  offsets.reserve(profile.points.size());
  for (const std::vector<double>& point : profile.points) offsets.push_back(free_point(posterior, point)[shifted]);
  return offsets;
}

// From the standard deviation of Linf's coordinate, and how far its profile extends above the mode.
bool has_long_tail(double spread, double extent) {
  // The tail is long if the profile extends this many spreads above the mode, or this far in log Linf.
  constexpr double kLongTailSpreads = 8;
  constexpr double kLongTailLogRatio = 1.2;
  constexpr double kTailScale = 1;  // A mode as wide as the tail needs no map.
  return spread < kTailScale && extent > std::min(kLongTailSpreads * spread, kLongTailLogRatio);
}

// A flat prior gives Linf a tail out to its bound, whose scale on the logit is about 1 however narrow the mode is.
TailMap for_long_tail(std::size_t slot, double mode, double spread) {
  constexpr double kInTail = 1.5;      // The map's slope in the tail: a little above that scale.
  constexpr double kBelowDivisor = 4;  // Far below the mode, the slope is the spread over this.
  const double below = spread / kBelowDivisor;
  // The mode is put where the slope equals its standard deviation.
  const double position = std::log((spread - below) / (kInTail - spread));
  return {slot, mode - below * position - (kInTail - below) * std::log1p(std::exp(position)), below, kInTail};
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

// The data fix K (ti - mean age) far better than ti, unless a prior holds ti.
std::optional<Stretch> stretch_of_inflection(const Posterior& posterior, const GrowthCurve& curve,
                                             const CellSample& sample) {
  constexpr double kDistantBound = 5;  // Times the oldest age.
  const std::optional<int> inflection = curve.slot_of(CurveParameter::kInflectionAge);
  const std::optional<int> rate = curve.slot_of(CurveParameter::kRate);
  if (!inflection || !rate) return std::nullopt;
  const Prior& prior = posterior.priors[*inflection];
  const double room = std::min(-prior.bounds.lower, prior.bounds.upper);
  if (prior.family != Prior::kUniform || room < kDistantBound * sample.oldest) return std::nullopt;
  return Stretch{static_cast<std::size_t>(*inflection), static_cast<std::size_t>(*rate), sample.mean_age};
}

}  // namespace

RidgeProfile profile_ridge(const Posterior& posterior, const Mode& mode) {
  // `spread` is the standard deviation of Linf's free coordinate. These thresholds affect only the speed of sampling.
  constexpr double kCompact = 0.04;         // Below this spread, rate_by_asymptote() follows the ridge well enough.
  constexpr double kLongestLogStep = 0.12;  // A shorter step follows the ridge more closely, with more searches.
  constexpr double kT0Margin = 2;           // In standard deviations given Linf, from its bound.
  const double spread = std::sqrt(mode.metric.covariance(kAsymptote, kAsymptote));
  if (spread < kCompact) return {};
  const std::vector<double> at_mode = values_at(posterior, mode.point);
  const double factor = std::exp(std::min(spread, kLongestLogStep));
  RidgeProfile profile{profile_one_way(posterior, at_mode, 1 / factor)};
  std::reverse(profile.points.begin(), profile.points.end());
  profile.points.push_back(at_mode);
  for (std::vector<double>& point : profile_one_way(posterior, at_mode, factor))
    profile.points.push_back(std::move(point));
  if (profile.points.size() < 3) return {};
  const double t0_variance =
      mode.metric.covariance(kT0, kT0) - std::pow(mode.metric.covariance(kT0, kAsymptote) / spread, 2);
  profile.shears_t0 = posterior.priors[kT0].bounds.upper - at_mode[kT0] > kT0Margin * std::sqrt(t0_variance);
  const double log_extent = std::log(profile.points.back()[kAsymptote] / at_mode[kAsymptote]);
  if (has_long_tail(spread, log_extent)) profile.tail_map = for_long_tail(kAsymptote, mode.point[kAsymptote], spread);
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
    posterior.shears.push_back(
        {kAsymptote, shifted, [offsets = offsets_along(profile, posterior, shifted), first, spacing](double asymptote) {
           return spline_at(offsets, std::log(asymptote / first) / spacing, spacing * asymptote);
         }});
  }
}

RidgeProfile profile_any_ridge(const Posterior& posterior, const Mode& mode, const GrowthCurve& curve) {
  constexpr double kLongestFreeStep = 0.15;
  const std::optional<std::size_t> source = ridge_source(posterior, mode, curve);
  if (!source) return {};
  const double spread = std::sqrt(mode.metric.covariance(*source, *source));
  const double step = std::min(spread, kLongestFreeStep) / spread;
  RidgeProfile profile{.points = follow_ridge(posterior, mode, *source, -step), .source = *source};
  std::reverse(profile.points.begin(), profile.points.end());
  profile.points.push_back(values_at(posterior, mode.point));
  for (std::vector<double>& point : follow_ridge(posterior, mode, *source, step))
    profile.points.push_back(std::move(point));
  if (profile.points.size() < 3) return {};
  const double extent = free_point(posterior, profile.points.back())[*source] - mode.point[*source];
  if (curve.parameters[*source].kind == CurveParameter::kAsymptote && has_long_tail(spread, extent))
    profile.tail_map = for_long_tail(*source, mode.point[*source], spread);
  return profile;
}

void straighten_ridge(Posterior& posterior, const GrowthCurve& curve, const CellSample& sample,
                      const RidgeProfile& profile) {
  posterior.stretch = stretch_of_inflection(posterior, curve, sample);
  if (profile.points.empty()) return;
  const Bounds bounds = posterior.priors[profile.source].bounds;
  const double first = unbounded(bounds, profile.points[0][profile.source]);
  const double spacing = unbounded(bounds, profile.points[1][profile.source]) - first;
  for (std::size_t shifted = 0; shifted < curve.size(); ++shifted) {
    if (shifted == profile.source || curve.parameters[shifted].kind == CurveParameter::kPhase) continue;
    posterior.shears.push_back(
        {profile.source, shifted,
         [offsets = offsets_along(profile, posterior, shifted), bounds, first, spacing](double source) {
           const double free = unbounded(bounds, source);
           return spline_at(offsets, (free - first) / spacing, spacing * bounded(bounds, free).slope);
         }});
  }
  posterior.tail_map = profile.tail_map;
}

}  // namespace annuli::survey
