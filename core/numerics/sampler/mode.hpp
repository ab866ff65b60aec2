// The target's highest point and its shape there, from which the chains start.
#pragma once

#include <vector>

#include "numerics/sampler/metric.hpp"
#include "numerics/sampler/target.hpp"

namespace annuli {

struct Mode {
  std::vector<double> point;
  double log_density;  // Minus infinity when the target could be computed at none of the guesses.
  Metric metric;
};

// The best of the climbs from each guess (there must be one), by Newton's method with differences of the gradient.
// Coordinates should be on scales like those of logs and logits: no step is longer than a few units.
Mode find_mode(const LogDensity& target, const std::vector<std::vector<double>>& guesses);

}  // namespace annuli
