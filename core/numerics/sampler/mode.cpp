#include "numerics/sampler/mode.hpp"

#include <algorithm>

#include "numerics/sampler/integrator.hpp"

namespace annuli {
namespace {

// Far more than Newton's method needs near a mode; a long curved ridge can use them.
constexpr int kMostSteps = 300;
// In any coordinate: a factor of e^2 in a parameter on the log scale.
constexpr double kLongestStep = 2;
// Caps on the standard deviation of a nearly flat direction. The search may go far along one; chains should not start
// far out on it.
constexpr double kLargestSearchSd = 10;
constexpr double kLargestStartSd = 2;

// One column of minus the Hessian, by central differences of the gradient.
std::vector<double> curvature_column(const LogDensity& target, const Position& position, std::size_t axis) {
  // The first is about the cube root of the machine epsilon, which balances truncation and rounding error. The smaller
  // ones are tried when a difference lands where the target is 0.
  constexpr double kDifferenceSteps[]{1e-5, 1e-7, 1e-9, 1e-11};
  std::vector<double> column(position.point.size(), std::nan(""));
  for (const double difference_step : kDifferenceSteps) {
    std::vector<double> point = position.point;
    point[axis] = position.point[axis] - difference_step;
    const Position before = position_at(target, point);
    point[axis] = position.point[axis] + difference_step;
    const Position after = position_at(target, point);
    if (!std::isfinite(before.log_density + after.log_density)) continue;
    for (std::size_t i = 0; i < column.size(); ++i)
      column[i] = (before.gradient[i] - after.gradient[i]) / (2 * difference_step);
    break;
  }
  return column;
}

// Minus the Hessian, by rows, made symmetric.
std::vector<double> curvature_at(const LogDensity& target, const Position& position) {
  const std::size_t size = position.point.size();
  std::vector<double> curvature(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    const std::vector<double> column = curvature_column(target, position, i);
    for (std::size_t j = 0; j < size; ++j) {
      curvature[i * size + j] += column[j] / 2;
      curvature[j * size + i] += column[j] / 2;
    }
  }
  return curvature;
}

// One Newton step, R R' gradient, halved until the density rises. False at convergence, or when no step helps.
bool newton_step(const LogDensity& target, Position& position) {
  // The squared Newton decrement is twice the predicted gain in log density.
  constexpr double kLeastSquaredDecrement = 1e-8;
  constexpr int kMostHalvings = 30;  // To a billionth of the step.
  const std::size_t size = position.point.size();
  const Metric metric = metric_from_curvature(curvature_at(target, position), size, kLargestSearchSd);
  std::vector<double> whitened_gradient(size);
  std::vector<double> step(size);
  metric.add_transposed_product(whitened_gradient, 1, position.gradient);
  if (std::inner_product(whitened_gradient.begin(), whitened_gradient.end(), whitened_gradient.begin(), 0.0) <
      kLeastSquaredDecrement)
    return false;
  metric.add_product(step, 1, whitened_gradient);

  double longest = kLongestStep;
  for (const double part : step) longest = std::max(longest, std::abs(part));
  double scale = kLongestStep / longest;
  for (int halvings = 0; halvings < kMostHalvings; ++halvings, scale /= 2) {
    std::vector<double> point = position.point;
    metric.add_product(point, scale, whitened_gradient);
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
      if (!newton_step(target, position)) break;
    }
    if (best.point.empty() || position.log_density > best.log_density) best = std::move(position);
  }
  return {best.point, best.log_density, metric_at(target, best.point)};
}

Metric metric_at(const LogDensity& target, const std::vector<double>& point) {
  return metric_from_curvature(curvature_at(target, {point}), point.size(), kLargestStartSd);
}

}  // namespace annuli
