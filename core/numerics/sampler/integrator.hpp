// The leapfrog integrator of Hamiltonian Monte Carlo (Neal 2011).
#pragma once

#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "numerics/sampler/constraints.hpp"
#include "numerics/sampler/metric.hpp"
#include "numerics/sampler/target.hpp"

namespace annuli {

struct Position {
  std::vector<double> point;
  std::vector<double> gradient;
  double log_density = 0;
};

inline Position position_at(const LogDensity& target, std::vector<double> point) {
  Position position{std::move(point)};
  position.gradient.resize(position.point.size());
  position.log_density = target(position.point, position.gradient);
  const double total = std::accumulate(position.gradient.begin(), position.gradient.end(), position.log_density);
  if (!std::isfinite(total)) position.log_density = -std::numeric_limits<double>::infinity();
  return position;
}

struct PhasePoint {
  Position position;
  std::vector<double> momentum;

  // The Hamiltonian. Infinite wherever the target could not be computed.
  double energy() const {
    const double total =
        std::inner_product(momentum.begin(), momentum.end(), momentum.begin(), 0.0) / 2 - position.log_density;
    return std::isfinite(total) ? total : std::numeric_limits<double>::infinity();
  }
};

inline void leapfrog(const LogDensity& target, std::span<const LinearConstraint> constraints, const Metric& metric,
                     double step, PhasePoint& state) {
  Position& position = state.position;
  metric.add_transposed_product(state.momentum, step / 2, position.gradient);
  if (constraints.empty()) {
    metric.add_product(position.point, step, state.momentum);
  } else if (!move_with_reflection(constraints, metric, step, position.point, state.momentum)) {
    position.log_density = -std::numeric_limits<double>::infinity();
    return;
  }
  position.log_density = target(position.point, position.gradient);
  metric.add_transposed_product(state.momentum, step / 2, position.gradient);
}

}  // namespace annuli
