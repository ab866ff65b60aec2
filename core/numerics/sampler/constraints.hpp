// Linear inequality constraints, at which a trajectory is reflected (Neal 2011, section 5.1). Unlike a transform they
// leave a straight ridge straight, so the dense metric can follow one that runs from bound to bound.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "numerics/sampler/metric.hpp"

namespace annuli {

// normal . point + offset > 0.
struct LinearConstraint {
  std::vector<double> normal;
  double offset = 0;

  // Positive on the allowed side.
  double slack(std::span<const double> point) const {
    return std::inner_product(normal.begin(), normal.end(), point.begin(), offset);
  }
};

// The leapfrog's position update for the time `step`, reflecting the momentum at each constraint that it meets. False
// after too many reflections.
bool move_with_reflection(std::span<const LinearConstraint> constraints, const Metric& metric, double step,
                          std::span<double> point, std::span<double> momentum);

}  // namespace annuli
