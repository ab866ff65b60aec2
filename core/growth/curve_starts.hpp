// Starting values for any curve of the table, from the ends of the data alone.
#pragma once

#include "growth/curve.hpp"

namespace annuli {

// Curves between these ends, in groups. Those of a group differ only in how fast growth slows, and lead to the same
// optimum, so a search need start only from the best of each. The groups differ in shape, phase or turning age. Every
// value is finite, and no group is empty.
std::vector<std::vector<CurveValues<double>>> curve_starts(const Curve& curve, const CurveConstants& constants,
                                                           const CurveEnds& ends);

}  // namespace annuli
