// Growth over a time, from a length, with no need of an age (Fabens 1965).
//
// On its own scale of length h, each curve obeys dh/dt = speed - K (h - origin). That is the length itself for von
// Bertalanffy's curve, its logarithm for Gompertz's, and -1 / length for the logistic. K = 0 is an ordinary point.
#pragma once

#include "numerics/special.hpp"

namespace annuli {

enum class LengthScale { kPlain, kLog, kInverse };

template <class T>
T on_scale(LengthScale scale, const T& length) {
  return scale == LengthScale::kPlain ? length : scale == LengthScale::kLog ? log(length) : -1 / length;
}

template <class T>
T from_scale(LengthScale scale, const T& h) {
  return scale == LengthScale::kPlain ? h : scale == LengthScale::kLog ? exp(h) : -1 / h;
}

template <class T>
struct GrowthRate {
  LengthScale scale;
  double origin;  // On that scale.
  T speed;
  T rate;  // K.

  T speed_at(double h) const { return speed - rate * (h - origin); }

  T increment(double length, double years) const {
    const double h = on_scale(scale, length);
    const T change = speed_at(h) * years * exprel(rate * -years);
    return scale == LengthScale::kPlain ? change : from_scale(scale, h + change) - length;
  }

  // Not finite if the second length is never reached.
  T years_between(double from, double to) const {
    const double h = on_scale(scale, from);
    const T at_first_speed = (on_scale(scale, to) - h) / speed_at(h);
    return at_first_speed * logrel(-rate * at_first_speed);
  }
};

}  // namespace annuli
