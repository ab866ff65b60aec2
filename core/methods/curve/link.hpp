// The link of each kind of curve parameter, on the scale of the data.
#pragma once

#include "growth/curve.hpp"
#include "inference/link.hpp"
#include "methods/curve/cells.hpp"

namespace annuli::curve {

using inference::kFar;
using inference::Link;

// The coordinate that stands for K = 0, where the asymptote is infinite and has no derivative.
inline constexpr double kNoRate = 1e-10;

Link link_for(CurveParameter::Kind kind, const Scales& scales);

}  // namespace annuli::curve
