// The length-weight relation, weight at age and the asymptotic weight.
#pragma once

#include "api/result.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli::curve {

void report_weights(const Analysis& analysis, Result& result);

}  // namespace annuli::curve
