// The search for a curve of two phases. Given the age at which it turns and its steepness, such a curve is linear in
// two other numbers. So RSS is evaluated on a grid of those two, and each turning age starts a Levenberg-Marquardt fit.
#pragma once

#include "methods/curve/search.hpp"

namespace annuli::curve {

// Improves the fit's optimum if it can, and sets its starts. All groups turn at the same point of the grid.
void search_two_phases(Fit& fit);

}  // namespace annuli::curve
