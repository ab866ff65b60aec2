// Climbs to the nearest optimum within the bounds: Fisher scoring from afar, and Newton's steps once they are sound.
// A parameter that the data cannot tell from the ones before it stays where it is.
#pragma once

#include "methods/cohort/model.hpp"

namespace annuli::cohort {

// Sets the model's `values` and `converged`.
void climb(Model& model);

}  // namespace annuli::cohort
