// All that the user must be told about a concluded analysis.
#pragma once

#include "api/warning.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli::curve {

Warnings warnings_of(const Analysis& analysis);

}  // namespace annuli::curve
