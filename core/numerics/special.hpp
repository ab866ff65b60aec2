// Elementary functions in forms that keep their digits near 0, for any scalar of numerics/dual.hpp.
#pragma once

#include <numbers>

#include "numerics/dual.hpp"

namespace annuli {

// Below this size, five terms of a Taylor series are exact to rounding, and the closed forms' derivatives cancel.
inline constexpr double kSeriesRange = 1e-3;

// (e^x - 1) / x, continuous through 0.
template <class T>
T exprel(const T& x) {
  const double a = primal(x);
  if (std::abs(a) < kSeriesRange) {
    return chain(x, 1 + a * (1. / 2 + a * (1. / 6 + a * (1. / 24 + a / 120))),
                 1. / 2 + a * (1. / 3 + a * (1. / 8 + a / 30)), 1. / 3 + a * (1. / 4 + a / 10));
  }
  const double rise = std::expm1(a);
  const double slope = (rise + 1 - rise / a) / a;
  return chain(x, rise / a, slope, (rise + 1 - 2 * slope) / a);
}

// log(1 + x) / x, continuous through 0.
template <class T>
T logrel(const T& x) {
  const double a = primal(x);
  if (std::abs(a) < kSeriesRange) {
    return chain(x, 1 - a * (1. / 2 - a * (1. / 3 - a * (1. / 4 - a / 5))),
                 -1. / 2 + a * (2. / 3 - a * (3. / 4 - a * 0.8)), 2. / 3 - a * (3. / 2 - a * 2.4));
  }
  const double value = std::log1p(a) / a;
  const double reciprocal = 1 / (1 + a);
  const double slope = (reciprocal - value) / a;
  return chain(x, value, slope, -(reciprocal * reciprocal + 2 * slope) / a);
}

// 1 - e^(-x).
template <class T>
T saturation(const T& x) {
  const double fall = std::expm1(-primal(x));
  return chain(x, -fall, 1 + fall, -(1 + fall));
}

// log(1 + e^x), which overflows for no x.
template <class T>
T softplus(const T& x) {
  const double a = primal(x);
  const double small = std::exp(-std::abs(a));
  const double share = 1 / (1 + small);
  return chain(x, std::fmax(a, 0.0) + std::log1p(small), a > 0 ? share : small * share, small * share * share);
}

// (1 + shape x)^(-1 / shape): e^(-x) at shape 0, and 0 where a negative shape makes the base negative.
template <class T>
T power_decay(const T& x, const T& shape) {
  constexpr double kLargestSquarable = 1e150;
  const T product = shape * x;
  if (primal(shape) < 0 && primal(product) <= -1) return T(0);
  return primal(x) > kLargestSquarable ? T(0) : exp(-x * logrel(product));
}

template <class T>
T normal_log_density(double x, const T& mean, const T& sd) {
  const T z = (x - mean) / sd;
  return -0.5 * (z * z + std::log(2 * std::numbers::pi)) - log(sd);
}

}  // namespace annuli
