// The warnings that are particular to a curve of two phases.
#pragma once

#include "api/warning.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli::curve {

void warn_of_phases(const Analysis& analysis, Warnings& warnings);

}  // namespace annuli::curve
