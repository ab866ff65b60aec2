#include "numerics/sampler/mode.hpp"

#include <algorithm>

#include "numerics/sampler/integrator.hpp"

namespace annuli {
namespace {

constexpr int kMostSteps = 300;
constexpr double kLongestStep = 2;
constexpr double kWidestStart = 2;

// Minus the change of the gradient along one axis. The nudge shrinks when it lands where the target is 0.
std::vector<double> bend_along(const LogDensity& target, const Position& position, std::size_t axis) {
  std::vector<double> bend(position.point.size(), std::nan(""));
  for (const double nudge : {1e-5, 1e-7, 1e-9, 1e-11}) {
    std::vector<double> point = position.point;
    point[axis] = position.point[axis] - nudge;
    const Position before = position_at(target, point);
    point[axis] = position.point[axis] + nudge;
    const Position after = position_at(target, point);
    if (!std::isfinite(before.log_density + after.log_density)) continue;
    for (std::size_t i = 0; i < bend.size(); ++i) bend[i] = (before.gradient[i] - after.gradient[i]) / (2 * nudge);
    break;
  }
  return bend;
}

std::vector<double> curvature_at(const LogDensity& target, const Position& position) {
  const std::size_t size = position.point.size();
  std::vector<double> curvature(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    const std::vector<double> bend = bend_along(target, position, i);
    for (std::size_t j = 0; j < size; ++j) {
      curvature[i * size + j] += bend[j] / 2;
      curvature[j * size + i] += bend[j] / 2;
    }
  }
  return curvature;
}

// False when there is nothing left to gain.
bool step_uphill(const LogDensity& target, Position& position) {
  const std::size_t size = position.point.size();
  const Metric metric = metric_from_curvature(curvature_at(target, position), size, 10);
  std::vector<double> slope(size);
  std::vector<double> step(size);
  metric.push(slope, 1, position.gradient);
  if (std::inner_product(slope.begin(), slope.end(), slope.begin(), 0.0) < 1e-8) return false;
  metric.move(step, 1, slope);

  double longest = kLongestStep;
  for (const double part : step) longest = std::max(longest, std::abs(part));
  double scale = kLongestStep / longest;
  for (int halvings = 0; halvings < 30; ++halvings, scale /= 2) {
    std::vector<double> point = position.point;
    metric.move(point, scale, slope);
    Position trial = position_at(target, std::move(point));
    if (trial.log_density > position.log_density) {
      position = std::move(trial);
      return true;
    }
  }
  return false;
}

}  // namespace

Mode find_mode(const LogDensity& target, const std::vector<std::vector<double>>& guesses) {
  Position best;
  for (const std::vector<double>& guess : guesses) {
    Position position = position_at(target, guess);
    for (int steps = 0; steps < kMostSteps && std::isfinite(position.log_density); ++steps) {
      if (!step_uphill(target, position)) break;
    }
    if (best.point.empty() || position.log_density > best.log_density) best = std::move(position);
  }
  return {best.point, best.log_density,
          metric_from_curvature(curvature_at(target, best), best.point.size(), kWidestStart)};
}

}  // namespace annuli
