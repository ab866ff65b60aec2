#include "methods/curve/link.hpp"

#include <algorithm>

namespace annuli::curve {

Link link_for(CurveParameter::Kind kind, const Scales& scales) {
  const double fastest = scales.fastest_rate * scales.span;
  switch (kind) {
    case CurveParameter::kAsymptote:
    case CurveParameter::kPositiveLength:
      return {Link::kLog, scales.longest, -kFar, kFar};
    case CurveParameter::kLengthPerAge:
      return {Link::kLog, scales.longest / scales.span, -kFar, std::log(fastest) - 1};
    case CurveParameter::kLength:
      return {Link::kAsinh, scales.longest, -kFar, kFar};
    case CurveParameter::kRate:
      // Far beyond the rate of a step, so that t0 can come right up to the youngest age.
      return {Link::kLog1p, 1 / scales.span, kNoRate, std::log1p(100 * fastest)};
    case CurveParameter::kSignedRate:
      return {Link::kAsinh, 1 / scales.span, -6, std::asinh(fastest)};
    case CurveParameter::kCrossingAge:
    case CurveParameter::kInflectionAge:
      return {Link::kAsinh, scales.span, -kFar / 2, kFar / 2, scales.youngest};
    case CurveParameter::kShape:
      return {Link::kAsinh, 1, -std::asinh(10), std::asinh(10)};
    case CurveParameter::kAmplitude:
      return {Link::kLinear, 1, 0, 10};
    default:
      return {};
  }
}

}  // namespace annuli::curve
