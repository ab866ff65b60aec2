// The trust-region subproblem: the step that minimises a quadratic model within a radius and the objective's bounds.
#pragma once

#include "numerics/trust_region.hpp"

namespace annuli {

struct TrustStep {
  Eigen::VectorXd move;
  double length = 0;
  double decrease = 0;  // By the quadratic model.
  bool newton = false;  // It reaches the model's minimum.
};

// `damping` carries the Lagrange multiplier from one call to the next, as a guess.
TrustStep trust_step(const Objective& objective, const Expansion& at, double radius, double& damping);

}  // namespace annuli
