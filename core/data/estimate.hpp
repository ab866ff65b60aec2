#pragma once

#include <limits>

namespace annuli {

// A number that does not exist. It reaches the user as null, and a warning must say why.
inline constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

struct Estimate {
  double value = kNone;
  double se = kNone;
  double lower = kNone;
  double upper = kNone;
};

}  // namespace annuli
