#include "methods/curve/link.hpp"

namespace annuli::curve {

Link link_for(CurveParameter::Kind kind, const Scales& scales) {
  // Far beyond the rate of a step function, so that t0 can come right up to the youngest age.
  constexpr int kMostRateMultiple = 100;
  // As a coordinate: a rate of about -200 over the span of ages, whose exponential is still finite.
  constexpr int kMostNegativeRate = 6;
  // Far beyond any real growth; they only stop a search where the likelihood is flat.
  constexpr int kMostShape = 10;
  constexpr int kMostAmplitude = 10;
  const double fastest = scales.fastest_rate * scales.span;
  switch (kind) {
    case CurveParameter::kAsymptote:
    case CurveParameter::kPositiveLength:
      return {Link::kLog, scales.longest, -kFar, kFar};
    case CurveParameter::kLengthPerAge:
      return {Link::kLog, scales.longest / scales.span, -kFar, std::log(fastest) - 1};
    case CurveParameter::kGrowthRate:
      return {Link::kLog, scales.longest / scales.span, -kFar, kFar};
    case CurveParameter::kSteepness:
      return {Link::kLog, 1 / scales.span, -kFar, std::log(fastest)};
    // Outside the sampled ages, all ages of maturity fit alike.
    case CurveParameter::kMaturityAge:
      return {Link::kLinear, scales.span, 0, 1, scales.youngest};
    case CurveParameter::kLength:
      return {Link::kAsinh, scales.longest, -kFar, kFar};
    case CurveParameter::kRate:
      return {Link::kLog1p, 1 / scales.span, kNoRate, std::log1p(kMostRateMultiple * fastest)};
    case CurveParameter::kSignedRate:
      return {Link::kAsinh, 1 / scales.span, -kMostNegativeRate, std::asinh(fastest)};
    case CurveParameter::kCrossingAge:
    case CurveParameter::kInflectionAge:
    case CurveParameter::kTurningAge:
      return {Link::kAsinh, scales.span, -kFar / 2, kFar / 2, scales.youngest};
    case CurveParameter::kShape:
      return {Link::kAsinh, 1, -std::asinh(kMostShape), std::asinh(kMostShape)};
    case CurveParameter::kAmplitude:
      return {Link::kLinear, 1, 0, kMostAmplitude};
    default:
      return {};
  }
}

}  // namespace annuli::curve
