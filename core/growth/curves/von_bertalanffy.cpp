// The forms of the von Bertalanffy curve. Ogle & Isermann (2017) show that the first four are one:
// Lr + (Linf - Lr)(1 - e^(-K (t - tr))), with either Lr or tr given.
#include "growth/curve.hpp"

namespace annuli {
namespace {

constexpr CurveFamily kFamily{.linear = true, .shape = -1};

Dual through_point(const Duals& parameters, const Dual& point_age, const Dual& point_length, const Dual& age) {
  return point_length + (parameters[0] - point_length) * saturation(parameters[1] * (age - point_age));
}

Curve with_given_length(const std::string& age_name) {
  return {kFamily,
          {asymptote_parameter(), rate_parameter(), crossing_parameter(age_name)},
          [](auto& parameters, auto& given, auto& age) {
            return through_point(parameters, parameters[2], Dual(given.length), age);
          }};
}

Curve with_given_age(const std::string& length_name) {
  const auto length_there = [](auto& curve, auto& given) { return curve.length(Dual(given.age)); };
  return {kFamily,
          {asymptote_parameter(), rate_parameter(), {length_name, CurveParameter::kLength, length_there}},
          [](auto& parameters, auto& given, auto& age) {
            return through_point(parameters, Dual(given.age), parameters[2], age);
          }};
}

template <int Halves>
Dual length_between_references(const AnchoredCurve& curve, const CurveConstants& given) {
  return curve.length(Dual(given.first_age + (given.last_age - given.first_age) * Halves / 2));
}

}  // namespace

Curve typical_von_bertalanffy() { return with_given_length("t0"); }
Curve original_von_bertalanffy() { return with_given_age("L0"); }
Curve ogle_with_fixed_length() { return with_given_length("tr"); }
Curve ogle_with_fixed_age() { return with_given_age("Lr"); }

// (omega / K)(1 - e^(-K (t - t0)))
Curve gallucci_quinn() {
  const auto omega_of = [](auto& curve, auto&) {
    const double span = curve.last_age - curve.first_age;
    return curve.rate * (curve.level - curve.rise) + curve.rise / (span * exprel(-curve.rate * span));
  };
  return {kFamily,
          {{"omega", CurveParameter::kLengthPerAge, omega_of}, rate_parameter(), crossing_parameter("t0")},
          [](auto& parameters, auto&, auto& age) {
            const Dual since = age - parameters[2];
            return parameters[0] * since * exprel(-parameters[1] * since);
          }};
}

// Francis (1988). Growth over the second half of the span is e^(-K span / 2) times that over the first.
Curve francis() {
  return {kFamily,
          {{"L1", CurveParameter::kLength, length_between_references<0>},
           {"L2", CurveParameter::kLength, length_between_references<1>},
           {"L3", CurveParameter::kLength, length_between_references<2>}},
          [](auto& lengths, auto& given, auto& age) {
            const Dual ratio = (lengths[2] - lengths[1]) / (lengths[1] - lengths[0]);
            const Dual rate = -2.0 * log(ratio) / (given.last_age - given.first_age);
            return lengths[2] - (lengths[2] - lengths[0]) * GrowthToCome(given.first_age, given.last_age, rate)(age);
          }};
}

}  // namespace annuli
