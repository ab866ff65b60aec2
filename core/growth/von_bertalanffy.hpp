// Von Bertalanffy growth, dL/dt = K (Linf - L), from which every method's form of the curve is made.
#pragma once

#include "numerics/special.hpp"

namespace annuli {

// The length of a fish `time` after it had `length` (Fabens 1965). The time may be negative. Each of those two may be a
// double or the scalar of the parameters.
template <class T, class Length, class Time>
T length_after(const T& asymptote, const T& rate, const Length& length, const Time& time) {
  return length + (asymptote - length) * saturation(rate * time);
}

// Linf (1 - e^(-K (age - t0))).
template <class T, class Age>
T von_bertalanffy(const T& asymptote, const T& rate, const T& t0, const Age& age) {
  return length_after(asymptote, rate, 0.0, age - t0);
}

// length_after() for a curve of Richards's family, in which L^(-shape) grows as von Bertalanffy's length does, and at
// shape 0 log L. The shapes -1, 0 and 1 give the von Bertalanffy, Gompertz and logistic curves.
template <class T>
T richards_length_after(double shape, const T& asymptote, const T& rate, double length, double time) {
  const T grown = length_after(shape == 0 ? log(asymptote) : exp(-shape * log(asymptote)), rate,
                               shape == 0 ? log(length) : std::pow(length, -shape), time);
  return exp(shape == 0 ? grown : log(grown) / -shape);
}

}  // namespace annuli
