// The target's mode and the normal approximation there, from which the chains start.
//
// The search is Newton's method with a backtracking line search. The Hessian's eigenvalues are replaced by their
// absolute values, so that every step points uphill (Nocedal & Wright 2006, section 3.4).
//
// It is separate from numerics/trust_region.hpp because a posterior gives only its gradient. The Hessian comes from
// differences of that, and its eigenvalues also give the sampler's first metric.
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

// The highest of the local modes found from the guesses, of which there must be at least one. Coordinates should be on
// scales like those of logs and logits: no step is longer than a few units.
Mode find_mode(const LogDensity& target, const std::vector<std::vector<double>>& guesses);

// The normal approximation from the curvature at any point.
Metric metric_at(const LogDensity& target, const std::vector<double>& point);

}  // namespace annuli
