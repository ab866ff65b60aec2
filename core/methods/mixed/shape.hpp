// The three curves as length = Linf * shape(x), with x = K (age - location) and the location t0 or ti.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace annuli::mixed {

enum class Curve { kVonBertalanffy, kGompertz, kLogistic };

// A fish's parameters stand in this order wherever there are three: log Linf, log K, location.
enum Parameter { kLinf, kRate, kLocation };

// The shape and its first four derivatives in x.
using Shape = std::array<double, 5>;

inline Shape shape_at(Curve curve, double x) {
  const double decay = std::exp(std::min(-x, 50.0));
  if (curve == Curve::kVonBertalanffy) return {1 - decay, decay, -decay, decay, -decay};
  if (curve == Curve::kGompertz) {
    const double share = std::exp(-decay);
    const double slope = share * decay;
    return {share, slope, slope * (decay - 1), slope * ((decay - 3) * decay + 1),
            slope * (((decay - 6) * decay + 7) * decay - 1)};
  }
  const double share = 1 / (1 + decay);
  const double slope = share * share * decay;
  const double bend = slope * (1 - 2 * share);
  return {share, slope, bend, slope * (1 - 6 * slope), bend * (1 - 12 * slope)};
}

}  // namespace annuli::mixed
