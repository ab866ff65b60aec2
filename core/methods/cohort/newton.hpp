// Finds the nearest local maximum of the likelihood within the bounds: Fisher scoring far from it and Newton's method
// near it, with an active set and a backtracking line search (Nocedal & Wright 2006, chapters 3 and 16). A parameter
// that is aliased with earlier ones keeps its value.
#pragma once

#include "methods/cohort/model.hpp"

namespace annuli::cohort {

// Sets the model's `values` and `converged`.
void maximise_likelihood(Model& model);

}  // namespace annuli::cohort
