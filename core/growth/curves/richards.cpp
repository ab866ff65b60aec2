// Richards (1959): Linf (1 + shape e^(-K (t - ti)))^(-1 / shape), with Gompertz at shape 0 and the logistic at 1.
#include "growth/curve.hpp"

namespace annuli {
namespace {

template <class T>
T sigmoid(const CurveValues<T>& parameters, const T& shape, const T& age) {
  return parameters[0] * power_decay(exp(-parameters[1] * (age - parameters[2])), shape);
}

template <int Shape>
Curve with_shape(StandardForm standard) {
  return {{.shape = Shape},
          {asymptote_parameter(), rate_parameter(), inflection_parameter()},
          []<class T>(const CurveValues<T>& parameters, const CurveConstants&, const T& age) {
            return sigmoid(parameters, T(Shape), age);
          },
          standard};
}

ShareDerivatives gompertz_derivatives(double x) {
  const double decay = capped_decay(x);
  const double share = std::exp(-decay);
  const double slope = share * decay;
  return {share, slope, slope * (decay - 1), slope * ((decay - 3) * decay + 1),
          slope * (((decay - 6) * decay + 7) * decay - 1)};
}

ShareDerivatives logistic_derivatives(double x) {
  const double decay = capped_decay(x);
  const double share = 1 / (1 + decay);
  const double slope = share * share * decay;
  const double second = slope * (1 - 2 * share);
  return {share, slope, second, slope * (1 - 6 * slope), second * (1 - 12 * slope)};
}

}  // namespace

Curve gompertz() {
  return with_shape<0>(standard_form<gompertz_derivatives>([](double share) { return -log(-log(share)); }));
}

Curve logistic() {
  return with_shape<1>(standard_form<logistic_derivatives>([](double share) { return log(share / (1 - share)); }));
}

Curve richards() {
  return {{},
          {asymptote_parameter(),
           rate_parameter(),
           inflection_parameter(),
           {"shape", CurveParameter::kShape, [](auto& curve, auto&) { return curve.shape; }}},
          [](auto& parameters, auto&, auto& age) { return sigmoid(parameters, parameters[3], age); }};
}

}  // namespace annuli
