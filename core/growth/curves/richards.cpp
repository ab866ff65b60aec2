// Richards (1959): Linf (1 + shape e^(-K (t - ti)))^(-1 / shape), with Gompertz at shape 0 and the logistic at 1.
#include "growth/curve.hpp"

namespace annuli {
namespace {

Dual sigmoid(const Duals& parameters, const Dual& shape, const Dual& age) {
  return parameters[0] * power_decay(exp(-parameters[1] * (age - parameters[2])), shape);
}

template <int Shape>
Curve with_shape() {
  return {{.shape = Shape},
          {asymptote_parameter(), rate_parameter(), inflection_parameter()},
          [](auto& parameters, auto&, auto& age) { return sigmoid(parameters, Dual(Shape), age); }};
}

}  // namespace

Curve gompertz() { return with_shape<0>(); }
Curve logistic() { return with_shape<1>(); }

Curve richards() {
  return {{},
          {asymptote_parameter(),
           rate_parameter(),
           inflection_parameter(),
           {"shape", CurveParameter::kShape, [](auto& curve, auto&) { return curve.shape; }}},
          [](auto& parameters, auto&, auto& age) { return sigmoid(parameters, parameters[3], age); }};
}

}  // namespace annuli
