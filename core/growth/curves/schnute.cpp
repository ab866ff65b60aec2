// Schnute (1981): L^b moves from L1^b to L2^b as 1 - e^(-a t) does. Unlike Richards's curve, it need have no asymptote.
#include "growth/curve.hpp"

namespace annuli {

Curve schnute() {
  using Parameter = CurveParameter;
  return {{.holds_curve = false},
          {{"L1", Parameter::kPositiveLength,
            [](auto& curve, auto& given) { return curve.length(CurveDual(given.first_age)); }},
           {"L2", Parameter::kPositiveLength,
            [](auto& curve, auto& given) { return curve.length(CurveDual(given.last_age)); }},
           {"a", Parameter::kSignedRate, [](auto& curve, auto&) { return curve.rate; }},
           {"b", Parameter::kShape, [](auto& curve, auto&) { return -curve.shape; }}},
          []<class T>(const CurveValues<T>& parameters, const CurveConstants& given, const T& age) {
            const T level = log(parameters[1]);
            const T rise = level - log(parameters[0]);
            return AnchoredCurve<T>{
                false, false, given.first_age, given.last_age, level, rise, parameters[2], -parameters[3], T(), T()}
                .length(age);
          }};
}

}  // namespace annuli
