// Critical values, and Wald intervals: an estimate plus and minus that many standard errors.
#pragma once

#include <cmath>

#include "data/estimate.hpp"
#include "numerics/distributions.hpp"

namespace annuli::inference {

inline double normal_critical_value(double level) { return normal_quantile((1 + level) / 2); }
inline double student_critical_value(double level, double df) { return student_quantile((1 + level) / 2, df); }

// The root deviance at which a least-squares profile reaches Student's t (Bates & Watts 1988, chapter 6). With sigma
// estimated, the deviance is n log(RSS / least RSS), which is n log(1 + t^2 / df).
inline double least_squares_critical_value(double level, double observations, double df) {
  return std::sqrt(observations * std::log1p(std::pow(student_critical_value(level, df), 2) / df));
}

inline Estimate wald(double value, double se, double critical_value) {
  return {value, se, value - critical_value * se, value + critical_value * se};
}

// Symmetric in the logarithm of a positive value. `se` is that of the value itself.
inline Estimate wald_on_log_scale(double value, double se, double critical_value) {
  const double factor = std::exp(critical_value * se / value);
  return {value, se, value / factor, value * factor};
}

}  // namespace annuli::inference
