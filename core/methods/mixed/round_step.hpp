// Round widths for bins and steps of age.
#pragma once

#include <cmath>
#include <initializer_list>

namespace annuli::mixed {

// The next of 1, 2, 5, 10, ... or their tenths, hundredths, ...
inline double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double step : {1.0, 2.0, 5.0}) {
    if (step * power >= least) return step * power;
  }
  return 10 * power;
}

}  // namespace annuli::mixed
