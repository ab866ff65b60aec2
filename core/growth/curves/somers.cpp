// Somers (1988): the von Bertalanffy curve on a clock that runs fast in one season and slow in the other.
#include "growth/curve.hpp"
#include "growth/von_bertalanffy.hpp"

namespace annuli {

Curve somers() {
  return {{.linear = true, .seasonal = true, .shape = -1},
          {asymptote_parameter(),
           rate_parameter(),
           crossing_parameter("t0"),
           {"C", CurveParameter::kAmplitude, [](auto& curve, auto&) { return curve.amplitude; }},
           {"ts", CurveParameter::kPhase, [](auto& curve, auto&) { return curve.phase; }}},
          [](auto& parameters, auto&, auto& age) {
            const auto& [asymptote, rate, zero_age, amplitude, phase] = parameters;
            return von_bertalanffy(asymptote, rate, growing_time(zero_age, amplitude, phase),
                                   growing_time(age, amplitude, phase));
          }};
}

}  // namespace annuli
