#include "methods/curve/link.hpp"

#include <algorithm>

namespace annuli::curve {

Dual Link::value(const Dual& coordinate) const {
  switch (shape) {
    case kLog:
      return scale * exp(coordinate);
    case kLog1p:
      return -scale * saturation(-coordinate);
    case kArsinh:
      return origin + scale * sinh(coordinate);
    default:
      return scale * coordinate;
  }
}

Dual Link::coordinate(const Dual& value) const {
  Dual scaled = (value - origin) / scale;
  switch (shape) {
    case kLog:
      return log(scaled);
    case kLog1p:
      return chain(scaled, std::log1p(scaled.a), 1 / (1 + scaled.a));
    case kArsinh:
      return arsinh(scaled);
    default:
      return scaled;
  }
}

double Link::nearest(double value) const {
  const double exact = shape == kLog && value <= 0 ? least : coordinate(Dual(value)).a;
  return std::clamp(std::isnan(exact) ? 0 : exact, least, most);
}

Link link_for(CurveParameter::Kind kind, const Scales& scales) {
  const double fastest = scales.fastest_rate * scales.span;
  switch (kind) {
    case CurveParameter::kAsymptote:
    case CurveParameter::kPositiveLength:
      return {Link::kLog, scales.longest, -kFar, kFar};
    case CurveParameter::kLengthPerAge:
      return {Link::kLog, scales.longest / scales.span, -kFar, std::log(fastest) - 1};
    case CurveParameter::kLength:
      return {Link::kArsinh, scales.longest, -kFar, kFar};
    case CurveParameter::kRate:
      // Far beyond the rate of a step, so that t0 can come right up to the youngest age.
      return {Link::kLog1p, 1 / scales.span, kNoRate, std::log1p(100 * fastest)};
    case CurveParameter::kSignedRate:
      return {Link::kArsinh, 1 / scales.span, -6, std::asinh(fastest)};
    case CurveParameter::kCrossingAge:
    case CurveParameter::kInflectionAge:
      return {Link::kArsinh, scales.span, -kFar / 2, kFar / 2, scales.youngest};
    case CurveParameter::kShape:
      return {Link::kArsinh, 1, -std::asinh(10), std::asinh(10)};
    case CurveParameter::kAmplitude:
      return {Link::kLinear, 1, 0, 10};
    default:
      return {};
  }
}

}  // namespace annuli::curve
