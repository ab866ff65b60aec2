#include "methods/survey/ridges.hpp"

#include <algorithm>

namespace annuli::survey {
namespace {

// The data fix a length L at a middling age A, so K = -log(1 - r) / (A - t0), with r = L / Linf. The log of the
// numerator is near log r + r / 2 + r^3 / 2 for r up to 0.95; past 1, where it does not exist, the cube goes on
// straight.
Ridge rate_by_asymptote(double length) {
  return {kAsymptote, kRate, [length](double asymptote) {
            const double r = length / asymptote;
            const double square = std::min(r * r, 1.0);
            const double cube = r < 1 ? r * square : 3 * r - 2;
            return ValueAndSlope{std::log(r) + (r + cube) / 2, -(1 + r * (1 + 3 * square) / 2) / asymptote};
          }};
}

Ridge rate_by_t0(double age) {
  return {kT0, kRate, [age](double t0) { return ValueAndSlope{-std::log(age - t0), 1 / (age - t0)}; }};
}

// A quadratic B-spline along three or more offsets, evenly spaced in log Linf, and straight beyond them.
Ridge along_crest(std::size_t follower, std::vector<double> offsets, double first, double spacing) {
  return {kAsymptote, follower, [offsets = std::move(offsets), first, spacing](double asymptote) {
            const double place = std::log(asymptote / first) / spacing;
            if (!std::isfinite(place)) return ValueAndSlope{0, 0};
            const auto knot = static_cast<std::size_t>(std::clamp(std::round(place), 1.0, offsets.size() - 2.0));
            const double slope = (offsets[knot + 1] - offsets[knot - 1]) / 2;
            const double bend = offsets[knot + 1] - 2 * offsets[knot] + offsets[knot - 1];
            const double x = place - knot;
            const double inside = std::clamp(x, -0.5, 0.5);
            return ValueAndSlope{offsets[knot] + slope * x + bend * (0.125 + inside * (x - inside / 2)),
                                 (slope + bend * inside) / (spacing * asymptote)};
          }};
}

// Of two free coordinates, by the curvature at the mode.
double covariance(const Mode& mode, std::size_t first, std::size_t second) {
  const std::size_t size = mode.metric.size;
  const auto root = mode.metric.root.begin();
  return std::inner_product(root + first * size, root + (first + 1) * size, root + second * size, 0.0);
}

// A flat prior gives Linf a tail out to its bound, whose scale on the logit is about 1 however narrow the peak is.
Stretch for_long_tail(double peak, double spread) {
  constexpr double kInTail = 1.5;
  const double below = spread / 4;
  // The peak goes where the slope equals its spread.
  const double place = std::log((spread - below) / (kInTail - spread));
  return {kAsymptote, peak - below * place - (kInTail - below) * std::log1p(std::exp(place)), below, kInTail};
}

// From `point`, in steps that multiply Linf by `factor`, until the posterior has died away.
std::vector<std::vector<double>> walk_crest(const Posterior& posterior, std::vector<double> point, double factor) {
  constexpr std::size_t kMostSteps = 30;
  const LogDensity density = free_density(posterior);
  std::vector<double> gradient(point.size());
  const double lowest = density(free_point(posterior, point), gradient) - 12;
  const Bounds bounds = posterior.priors[kAsymptote].bounds;
  Posterior pinned = posterior;
  std::vector<std::vector<double>> points;
  while (points.size() < kMostSteps) {
    const double asymptote = point[kAsymptote] *= factor;
    pinned.priors[kAsymptote] = {Prior::kUniform, {asymptote * (1 - 1e-9), asymptote * (1 + 1e-9)}};
    const Mode best = find_mode(pinned, {point});
    if (!std::isfinite(best.log_density)) break;
    point = points.emplace_back(values_at(pinned, best.point));
    const bool inside = asymptote > bounds.lower && asymptote < bounds.upper;
    if (!inside || !(density(free_point(posterior, point), gradient) > lowest)) break;
  }
  return points;
}

}  // namespace

Crest trace_crest(const Posterior& posterior, const Mode& mode) {
  constexpr double kCompact = 0.04;
  const double spread = std::sqrt(covariance(mode, kAsymptote, kAsymptote));
  if (spread < kCompact) return {};
  const std::vector<double> peak = values_at(posterior, mode.point);
  const double factor = std::exp(std::min(spread, 0.12));
  Crest crest{walk_crest(posterior, peak, 1 / factor)};
  std::reverse(crest.points.begin(), crest.points.end());
  crest.points.push_back(peak);
  for (std::vector<double>& point : walk_crest(posterior, peak, factor)) crest.points.push_back(std::move(point));
  if (crest.points.size() < 3) return {};
  const double t0_variance = covariance(mode, kT0, kT0) - std::pow(covariance(mode, kT0, kAsymptote) / spread, 2);
  crest.t0_follows = posterior.priors[kT0].bounds.upper - peak[kT0] > 2 * std::sqrt(t0_variance);
  const double reach = std::log(crest.points.back()[kAsymptote] / peak[kAsymptote]);
  if (spread < 1 && reach > std::min(8 * spread, 1.2)) crest.stretch = for_long_tail(mode.point[kAsymptote], spread);
  return crest;
}

void straighten(Posterior& posterior, const CellSample& sample, const Crest& crest) {
  std::vector<std::size_t> followers{kRate};
  if (crest.t0_follows) {
    followers.push_back(kT0);
  } else {
    posterior.untransformed.push_back(kT0);
    posterior.ridges.push_back(rate_by_t0(sample.mean_age));
  }
  if (crest.points.empty()) {
    posterior.ridges.push_back(rate_by_asymptote(sample.mean_length));
    return;
  }
  posterior.stretch = crest.stretch;
  const double first = crest.points[0][kAsymptote];
  const double spacing = std::log(crest.points[1][kAsymptote] / first);
  for (const std::size_t follower : followers) {
    std::vector<double> offsets;
    offsets.reserve(crest.points.size());
    for (const std::vector<double>& point : crest.points) offsets.push_back(free_point(posterior, point)[follower]);
    posterior.ridges.push_back(along_crest(follower, std::move(offsets), first, spacing));
  }
}

}  // namespace annuli::survey
