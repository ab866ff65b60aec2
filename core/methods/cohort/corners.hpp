// Without shrinking, growth is max(0, z), and the optimum often lies on that corner, where Newton's steps stall.
// So the corner is rounded, and the optimum followed as the rounding goes to nothing.
#pragma once

#include "methods/cohort/model.hpp"

namespace annuli::cohort {

inline constexpr double kUsualRounding = 1e-3;

// Brings any model whose cells keep their classes to an optimum.
void settle(Model& model, double first_rounding = kUsualRounding);

// Converged where the other is not, or else clearly more likely.
bool is_better(const Model& one, const Model& other);

}  // namespace annuli::cohort
