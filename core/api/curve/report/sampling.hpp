// The statistics and tables of how the fish were sampled, caught and aged.
#pragma once

#include "api/result.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli::curve {

void report_sampling(const Analysis& analysis, Result& result);

}  // namespace annuli::curve
