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
  // Far enough inside for the gradient not to vanish: about 5 % of the width, or of the size of a single bound.
  constexpr double kInsetLogit = 3;
  constexpr double kInsetShare = 0.05;
  const double above = value - bounds.lower;
  const double below = bounds.upper - value;
  if (std::isfinite(above) && std::isfinite(below)) {
    if (above <= 0 || below <= 0) return above <= 0 ? -kInsetLogit : kInsetLogit;
    return std::log(above / below);
  }
  const double distance = std::min(above, below);
  if (std::isinf(distance)) return value;
  if (distance > 0) return std::log(distance);
  return std::log(kInsetShare * std::max(std::abs(std::isfinite(above) ? bounds.lower : bounds.upper), 1.0));
}

// A softplus map that shortens a long upper tail, so that one step size suits both it and the bulk. The sampler moves
// in u, and the free coordinate is origin + below u + (above - below) log(1 + e^u), whose slope rises from `below` to
// `above`.
struct TailMap {
  std::size_t parameter;
  double origin;
  double below;
  double above;

  ValueAndSlope at(double u) const {
    const double softplus = std::max(u, 0.0) + std::log1p(std::exp(-std::abs(u)));
    return {origin + below * u + (above - below) * softplus, below + (above - below) * std::exp(u - softplus)};
  }
};

inline Transformed tail_mapped(const TailMap& tail_map, Bounds bounds, double u) {
  const auto [free, slope] = tail_map.at(u);
  const double second_derivative =
      (slope - tail_map.below) * (tail_map.above - slope) / (tail_map.above - tail_map.below);
  const Transformed inner = bounded(bounds, free);
  return {inner.value,
          inner.slope * slope,
          {inner.log_jacobian.value + std::log(slope), inner.log_jacobian.slope * slope + second_derivative / slope}};
}

// By Newton's method, which converges from anywhere on a rising, convex function.
inline double inverse_tail_map(const TailMap& tail_map, double free) {
  constexpr int kNewtonSteps = 20;  // Ample, for the map is nearly linear on each side.
  double u = 0;
  for (int step = 0; step < kNewtonSteps; ++step) {
    const ValueAndSlope here = tail_map.at(u);
    u += (free - here.value) / here.slope;
  }
  return u;
}

}  // namespace annuli
