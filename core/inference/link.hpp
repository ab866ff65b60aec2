// A link function: maps a parameter to a coordinate without units, in which a step of 1 is large and the range is
// finite. Searches and profiles work in these coordinates.
#pragma once

#include <algorithm>

#include "numerics/special.hpp"

namespace annuli::inference {

// A coordinate this far out is a million times the parameter's scale, and stands for infinity.
inline constexpr double kFar = 14;

// A coordinate beyond this counts as infinite. It stops short of kFar, since another parameter that runs off with it
// may reach its own end first, and would make a limit where there is none.
inline constexpr double kOpenEnd = kFar - 4;

struct Link {
  enum Shape { kLinear, kLog, kLog1p, kAsinh };

  Shape shape = kLinear;
  double scale = 1;
  double least = -HUGE_VAL;  // Of the coordinate.
  double most = HUGE_VAL;
  double origin = 0;

  // `scale` is a usual size of the parameter, or of a change in it.
  static Link real(double scale, double origin = 0) { return {kAsinh, scale, -kFar, kFar, origin}; }
  static Link positive(double scale) { return {kLog, scale, -kFar, kFar}; }
  static Link at_least(double bound, double scale) { return {kLog1p, scale, 0, kFar, bound}; }
  static Link between(double lower, double upper) { return {kLinear, upper - lower, 0, 1, lower}; }
  static Link fixed(double value) { return {kLinear, 1, 0, 0, value}; }

  template <class T>
  T value(const T& coordinate) const {
    switch (shape) {
      case kLog:
        return origin + scale * exp(coordinate);
      case kLog1p:
        return origin + scale * expm1(coordinate);
      case kAsinh:
        return origin + scale * sinh(coordinate);
      default:
        return origin + scale * coordinate;
    }
  }

  template <class T>
  T coordinate(const T& value) const {
    const T scaled = (value - origin) * (1 / scale);
    switch (shape) {
      case kLog:
        return log(scaled);
      case kLog1p:
        return log1p(scaled);
      case kAsinh:
        return asinh(scaled);
      default:
        return scaled;
    }
  }

  bool is_infinite(double coordinate) const { return shape != kLinear && std::abs(coordinate) >= kOpenEnd; }

  // The nearest coordinate within the range.
  double nearest(double value) const {
    const double exact = shape == kLog && value <= origin ? least : coordinate(value);
    return std::clamp(std::isnan(exact) ? 0 : exact, least, most);
  }
};

}  // namespace annuli::inference
