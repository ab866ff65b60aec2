// What the sampler draws from.
#pragma once

#include <functional>
#include <span>

namespace annuli {

// Gives the log density at `point`, up to a constant, and overwrites `gradient`. Where the density is 0 or cannot be
// computed it may give any value that is not finite.
using LogDensity = std::function<double(std::span<const double> point, std::span<double> gradient)>;

}  // namespace annuli
