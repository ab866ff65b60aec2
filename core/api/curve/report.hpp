// From a concluded analysis to the result.
#pragma once

#include "api/result.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli::curve {

Result result_of(const Analysis& analysis);

}  // namespace annuli::curve
