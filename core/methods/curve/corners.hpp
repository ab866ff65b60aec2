// Where a curve has a corner, the objective has one too each time that age passes a sampled age. A descent stalls at
// such a place, and the minimum often lies on one. So the age is then confined to one gap between ages at a time.
#pragma once

#include "methods/curve/minimise.hpp"

namespace annuli::curve {

// `slot` is that of the age.
Optimum minimise_over_corners(const Model& model, Coordinates start, MinimiseOptions options, int slot);

}  // namespace annuli::curve
