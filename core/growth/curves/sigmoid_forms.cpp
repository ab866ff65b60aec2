// Richards's curve through a point (tr, Lr) in place of its inflection. With q = log(Linf / Lr), the term
// e^(-K (t - ti)) is (e^(shape q) - 1) / shape at tr, and decays from there.
#include "growth/curve.hpp"

namespace annuli {
namespace {

enum class Given { kLength, kAge };
constexpr int kFreeShape = -1;

// One copy serves every shape and form, which keeps the module small.
template <class T>
[[gnu::noinline]] T sigmoid_after(const CurveValues<T>& parameters, const T& shape, const T& length, const T& time) {
  const T q = log(parameters[0] / length);
  return parameters[0] * power_decay(q * exprel(shape * q) * exp(-parameters[1] * time), shape);
}

template <Given Which, int Shape>
CurveFormula formula_through_point() {
  return []<class T>(const CurveValues<T>& parameters, const CurveConstants& given, const T& age) {
    const T shape = Shape == kFreeShape ? parameters[3] : T(Shape);
    return Which == Given::kLength ? sigmoid_after(parameters, shape, T(given.length), age - parameters[2])
                                   : sigmoid_after(parameters, shape, parameters[2], age - given.age);
  };
}

template <Given Which>
Curve through_point(const Curve& typical, CurveParameter third) {
  const std::optional<double> shape = typical.family.shape;
  Curve curve{typical.family, typical.parameters,
              !shape       ? formula_through_point<Which, kFreeShape>()
              : shape == 0 ? formula_through_point<Which, 0>()
                           : formula_through_point<Which, 1>()};
  curve.parameters[2] = std::move(third);
  return curve;
}

}  // namespace

Curve sigmoid_with_given_length(const Curve& typical, const std::string& age_name) {
  return through_point<Given::kLength>(typical, crossing_parameter(age_name));
}

Curve sigmoid_with_given_age(const Curve& typical, const std::string& length_name) {
  return through_point<Given::kAge>(typical, given_age_parameter(length_name, CurveParameter::kPositiveLength));
}

}  // namespace annuli
