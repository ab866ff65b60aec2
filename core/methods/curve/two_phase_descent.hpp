// A descent for a curve of two phases, at whose turning age a plain one may stall.
//
// Where the curve has a corner, the objective has one too each time that age passes a sampled age, and the minimum
// often lies on one. So the age is confined to one gap between ages at a time. A smooth curve may instead follow an
// endless ridge towards the von Bertalanffy curve, and its age is then held where the descent has left it.
#pragma once

#include "methods/curve/minimise.hpp"

namespace annuli::curve {

Optimum minimise_two_phases(const Model& model, Coordinates start, MinimiseOptions options);

// Whether the first phase ends before the youngest fish, so that the curve is von Bertalanffy's.
bool has_one_phase(const Model& model, std::size_t group, const Slots& coordinates);

}  // namespace annuli::curve
