// Flat walls, off which a path bounces (Neal 2011, section 5.1). Unlike a transform they leave a straight ridge
// straight, so the dense metric can follow one that runs from bound to bound.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "numerics/sampler/metric.hpp"

namespace annuli {

struct Wall {
  std::vector<double> normal;
  double offset = 0;

  // Positive on the allowed side.
  double clearance(std::span<const double> point) const {
    return std::inner_product(normal.begin(), normal.end(), point.begin(), offset);
  }
};

// Moves for the time `step`, mirroring the momentum at each wall. False when the bounces do not end.
bool move_between(std::span<const Wall> walls, const Metric& metric, double step, std::span<double> point,
                  std::span<double> momentum);

}  // namespace annuli
