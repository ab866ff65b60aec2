// The warnings of how the fish were sampled, caught and aged: as the spec declares, and as the sample suggests.
#pragma once

#include "api/warning.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli::curve {

void warn_of_sampling(const Analysis& analysis, Warnings& warnings);

}  // namespace annuli::curve
