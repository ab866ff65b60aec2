// Schnute (1981): L^b moves from L1^b to L2^b as 1 - e^(-a t) does. Unlike Richards's curve, it need have no asymptote.
#include "growth/curve.hpp"

namespace annuli {

Curve schnute() {
  using Parameter = CurveParameter;
  return {
      {.holds_curve = false},
      {{"L1", Parameter::kPositiveLength, [](auto& curve, auto& given) { return curve.length(Dual(given.first_age)); }},
       {"L2", Parameter::kPositiveLength, [](auto& curve, auto& given) { return curve.length(Dual(given.last_age)); }},
       {"a", Parameter::kSignedRate, [](auto& curve, auto&) { return curve.rate; }},
       {"b", Parameter::kShape, [](auto& curve, auto&) { return -curve.shape; }}},
      [](auto& parameters, auto& given, auto& age) {
        const Dual level = log(parameters[1]);
        const Dual rise = level - log(parameters[0]);
        return AnchoredCurve{false, false, given.first_age, given.last_age, level, rise, parameters[2], -parameters[3]}
            .length(age);
      }};
}

}  // namespace annuli
