// Maps a parameter to a coordinate without units, in which a step of 1 is large and the range is finite.
#pragma once

#include "growth/curve.hpp"
#include "methods/curve/cells.hpp"

namespace annuli::curve {

struct Link {
  enum Shape { kLinear, kLog, kLog1p, kArsinh };
  Shape shape = kLinear;
  double scale = 1;
  double least = -INFINITY;  // Of the coordinate.
  double most = INFINITY;
  double origin = 0;

  Dual value(const Dual& coordinate) const;
  Dual coordinate(const Dual& value) const;
  double value(double coordinate) const { return value(Dual(coordinate)).a; }
  // The nearest coordinate within the range.
  double nearest(double value) const;
};

// A coordinate this far out is a million times the data's scale, and stands for infinity.
inline constexpr double kFar = 14;
// The coordinate that stands for K = 0, where the asymptote is infinite and has no derivative.
inline constexpr double kNoRate = 1e-10;

Link link_for(CurveParameter::Kind kind, const Scales& scales);

}  // namespace annuli::curve
