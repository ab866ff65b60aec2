// A curve of three parameters written as length = Linf share(x), with x = K (age - location) and the location t0 or ti.
//
// A model with random effects on all three parameters needs four derivatives of the share in its innermost loop, so
// they are in closed form. The tests hold them to the curve's formula.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace annuli {

// The share of Linf, and its first four derivatives by x.
using ShareDerivatives = std::array<double, 5>;

// e^(-x), capped so that its powers stay finite far below the location.
inline double capped_decay(double x) {
  constexpr double kLargestExponent = 50;
  return std::exp(std::min(-x, kLargestExponent));
}

inline ShareDerivatives von_bertalanffy_derivatives(double x) {
  const double decay = capped_decay(x);
  return {1 - decay, decay, -decay, decay, -decay};
}

struct StandardForm {
  double (*share)(double x);
  ShareDerivatives (*derivatives)(double x);
  double (*inverse)(double share);

  // Calls `loop(derivatives)`. For the usual curve they are inlined in the loop, which saves a call for each capture.
  template <class Loop>
  void with_derivatives(Loop loop) const {
    if (derivatives != von_bertalanffy_derivatives) return loop(derivatives);
    loop([](double x) { return von_bertalanffy_derivatives(x); });
  }
};

template <ShareDerivatives (*Derivatives)(double)>
StandardForm standard_form(double (*inverse)(double)) {
  return {[](double x) { return Derivatives(x)[0]; }, Derivatives, inverse};
}

}  // namespace annuli
