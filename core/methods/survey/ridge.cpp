#include "methods/survey/ridge.hpp"

#include <algorithm>

#include "methods/survey/search.hpp"

namespace annuli::survey {
namespace {

// Under the normal approximation, how each coordinate's mean moves when that of `source` moves by so many standard
// deviations.
std::vector<double> ridge_step(const Mode& mode, std::size_t source, double deviations) {
  std::vector<double> step(mode.point.size());
  for (std::size_t i = 0; i < step.size(); ++i)
    step[i] = deviations * mode.metric.covariance(source, i) / std::sqrt(mode.metric.covariance(source, source));
  return step;
}

std::vector<double> moved_by(std::vector<double> point, const std::vector<double>& step) {
  for (std::size_t i = 0; i < point.size(); ++i) point[i] += step[i];
  return point;
}

// How far the density along that straight line is from normal: the log of its drop over a normal's, in size.
double bend_along(const LogDensity& density, const Mode& mode, std::size_t source) {
  // In standard deviations. The shorter ones are for a line that leaves a constraint.
  constexpr double kReaches[]{3.0, 1.5, 0.75};
  constexpr double kLeastDropRatio = 0.01;
  std::vector<double> gradient(mode.point.size());
  const double top = density(mode.point, gradient);
  double bend = 0;
  for (const double side : {-1.0, 1.0}) {
    for (const double reach : kReaches) {
      const double drop = top - density(moved_by(mode.point, ridge_step(mode, source, side * reach)), gradient);
      if (!std::isfinite(drop)) continue;
      bend = std::max(bend, std::abs(std::log(std::max(2 * drop / (reach * reach), kLeastDropRatio))));
      break;
    }
  }
  return bend;
}

}  // namespace

std::optional<std::size_t> ridge_source(const Posterior& posterior, const Mode& mode, const GrowthCurve& curve) {
  // These affect only the speed of sampling.
  constexpr double kLeastBend = 0.4;
  constexpr double kAsymptoteBonus = 1.5;  // Linf goes first among near equals, for its long tail has a map.
  // With the corner's age held, the rest is smooth.
  if (const std::optional<int> corner = curve.slot_of(CurveParameter::kMaturityAge)) return *corner;
  const LogDensity density = free_density(posterior);
  std::optional<std::size_t> source;
  double most = kLeastBend;
  for (std::size_t slot = 0; slot < curve.size(); ++slot) {
    const CurveParameter::Kind kind = curve.parameters[slot].kind;
    if (kind == CurveParameter::kPhase || (posterior.stretch && posterior.stretch->location == slot)) continue;
    const double bend = bend_along(density, mode, slot) * (kind == CurveParameter::kAsymptote ? kAsymptoteBonus : 1);
    if (bend <= most) continue;
    most = bend;
    source = slot;
  }
  return source;
}

std::vector<std::vector<double>> follow_ridge(const Posterior& posterior, const Mode& mode, std::size_t source,
                                              double step) {
  constexpr std::size_t kMostSteps = 50;  // Each costs a search for a mode.
  constexpr double kLargestDrop = 12;     // In log density: that of a normal at about five standard deviations.
  constexpr double kPinWidth = 1e-6;      // The source is held by a prior of this half-width, in its free coordinate.
  const LogDensity density = free_density(posterior);
  std::vector<double> gradient(mode.point.size());
  const double lowest = density(mode.point, gradient) - kLargestDrop;
  std::vector<double> free = mode.point;
  std::vector<double> change = ridge_step(mode, source, step);
  Posterior pinned = posterior;
  std::vector<std::vector<double>> points;
  while (points.size() < kMostSteps) {
    std::vector<double> sideways = free;
    sideways[source] += change[source];
    const Transformed held = bounded(posterior.priors[source].bounds, sideways[source]);
    const double width = kPinWidth * std::abs(held.slope);
    pinned.priors[source] = {Prior::kUniform, {held.value - width, held.value + width}};
    const Mode best = find_mode(
        pinned,
        {best_guess(posterior, {values_at(posterior, sideways), values_at(posterior, moved_by(free, change))})});
    if (!std::isfinite(best.log_density)) break;
    points.push_back(values_at(pinned, best.point));
    points.back()[source] = held.value;
    const std::vector<double> next = free_point(posterior, points.back());
    for (std::size_t i = 0; i < next.size(); ++i) change[i] = next[i] - free[i];
    free = next;
    if (!(density(free, gradient) > lowest)) break;
  }
  return points;
}

}  // namespace annuli::survey
