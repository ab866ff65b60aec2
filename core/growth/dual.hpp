// The number type of the growth curves: a value with its exact derivatives by each parameter and by age.
#pragma once

#include <ceres/jet.h>

#include <array>
#include <cmath>

namespace annuli {

inline constexpr int kMostParameters = 5;
inline constexpr int kAgeSlot = kMostParameters;
using Dual = ceres::Jet<double, kMostParameters + 1>;
using Duals = std::array<Dual, kMostParameters>;

// g(x), given g's value and slope at x.
inline Dual chain(const Dual& x, double value, double slope) { return {value, slope * x.v}; }

// (e^x - 1) / x, continuous through 0.
inline Dual exprel(const Dual& x) {
  const double a = x.a;
  if (std::abs(a) < 1e-3) {
    return chain(x, 1 + a * (1. / 2 + a * (1. / 6 + a * (1. / 24 + a / 120))),
                 1. / 2 + a * (1. / 3 + a * (1. / 8 + a / 30)));
  }
  const double rise = std::expm1(a);
  return chain(x, rise / a, (rise + 1 - rise / a) / a);
}

// log(1 + x) / x, continuous through 0.
inline Dual logrel(const Dual& x) {
  const double a = x.a;
  if (std::abs(a) < 1e-3) {
    return chain(x, 1 - a * (1. / 2 - a * (1. / 3 - a * (1. / 4 - a / 5))),
                 -1. / 2 + a * (2. / 3 - a * (3. / 4 - a * 0.8)));
  }
  const double value = std::log1p(a) / a;
  return chain(x, value, (1 / (1 + a) - value) / a);
}

// 1 - e^(-x), accurate near 0.
inline Dual saturation(const Dual& x) {
  const double fall = std::expm1(-x.a);
  return chain(x, -fall, 1 + fall);
}

// Linear near 0 and logarithmic far from it.
inline Dual arsinh(const Dual& x) { return chain(x, std::asinh(x.a), 1 / std::hypot(1.0, x.a)); }

// (1 + shape x)^(-1 / shape): e^(-x) at shape 0, and 0 where a negative shape has used up the base.
inline Dual power_decay(const Dual& x, const Dual& shape) {
  const Dual product = shape * x;
  if (shape.a < 0 && product.a <= -1) return Dual(0);
  return x.a > 1e150 ? Dual(0) : exp(-x * logrel(product));
}

}  // namespace annuli
