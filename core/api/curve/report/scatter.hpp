// The estimates of a sigma for each group and of two CVs, and the warnings about them.
#pragma once

#include "api/result.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli::curve {

void report_scatter(const Analysis& analysis, Result& result);

}  // namespace annuli::curve
