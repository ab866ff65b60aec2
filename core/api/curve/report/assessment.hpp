// The tables for stock assessments.
#pragma once

#include "api/result.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli::curve {

void report_assessment(const Analysis& analysis, Result& result);

}  // namespace annuli::curve
