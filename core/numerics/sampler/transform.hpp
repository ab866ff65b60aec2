// Maps the whole line onto a parameter's interval: by a logistic between two bounds, by an exponential beside one.
#pragma once

#include <algorithm>
#include <cmath>

#include "numerics/sampler/prior.hpp"

namespace annuli {

struct Transformed {
  double value;
  double slope;                // d value / d free.
  ValueAndSlope log_jacobian;  // log |slope|, and its derivative by free.
};

inline Transformed bounded(Bounds bounds, double free) {
  const bool has_lower = std::isfinite(bounds.lower);
  const bool has_upper = std::isfinite(bounds.upper);
  if (has_lower && has_upper) {
    const double width = bounds.upper - bounds.lower;
    const double odds = std::exp(-std::abs(free));
    const double near = odds / (1 + odds);  // The distance to the nearer bound, as a share of the width.
    const double slope = width * near * (1 - near);
    if (free < 0) return {bounds.lower + width * near, slope, {std::log(slope), 1 - 2 * near}};
    return {bounds.upper - width * near, slope, {std::log(slope), 2 * near - 1}};
  }
  if (!has_lower && !has_upper) return {free, 1, {0, 0}};
  const double offset = has_lower ? std::exp(free) : -std::exp(free);
  return {(has_lower ? bounds.lower : bounds.upper) + offset, offset, {free, 1}};
}

// The inverse. A value on or beyond a bound is taken as one just inside it.
inline double unbounded(Bounds bounds, double value) {
  const double above = value - bounds.lower;
  const double below = bounds.upper - value;
  if (std::isfinite(above) && std::isfinite(below)) {
    if (above <= 0 || below <= 0) return above <= 0 ? -3 : 3;
    return std::log(above / below);
  }
  const double distance = std::min(above, below);
  if (std::isinf(distance)) return value;
  if (distance > 0) return std::log(distance);
  return std::log(0.05 * std::max(std::abs(std::isfinite(above) ? bounds.lower : bounds.upper), 1.0));
}

}  // namespace annuli
