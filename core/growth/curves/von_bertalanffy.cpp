// The forms of the von Bertalanffy curve. Ogle & Isermann (2017) show that the first four are one:
// Lr + (Linf - Lr)(1 - e^(-K (t - tr))), with either Lr or tr given.
#include "growth/von_bertalanffy.hpp"

#include "growth/curve.hpp"

namespace annuli {
namespace {

constexpr CurveFamily kFamily{.linear = true, .shape = -1};

Curve with_given_length(const std::string& age_name) {
  return {kFamily,
          {asymptote_parameter(), rate_parameter(), crossing_parameter(age_name)},
          [](auto& parameters, auto& given, auto& age) {
            return length_after(parameters[0], parameters[1], given.length, age - parameters[2]);
          }};
}

Curve with_given_age(const std::string& length_name) {
  return {kFamily,
          {asymptote_parameter(), rate_parameter(), given_age_parameter(length_name, CurveParameter::kLength)},
          [](auto& parameters, auto& given, auto& age) {
            return length_after(parameters[0], parameters[1], parameters[2], age - given.age);
          }};
}

template <int Halves>
CurveDual length_between_references(const AnchoredCurve<CurveDual>& curve, const CurveConstants& given) {
  return curve.length(CurveDual(given.first_age + (given.last_age - given.first_age) * Halves / 2));
}

}  // namespace

Curve typical_von_bertalanffy() {
  Curve curve = with_given_length("t0");
  curve.standard = standard_form<von_bertalanffy_derivatives>([](double share) { return -log(1 - share); });
  return curve;
}

Curve original_von_bertalanffy() { return with_given_age("L0"); }
Curve ogle_with_fixed_length() { return with_given_length("tr"); }
Curve ogle_with_fixed_age() { return with_given_age("Lr"); }

// Gallucci & Quinn (1979): (omega / K)(1 - e^(-K (t - t0))), in a form that holds at K = 0.
Curve gallucci_quinn() {
  const auto omega_of = [](auto& curve, auto&) {
    const double span = curve.last_age - curve.first_age;
    return curve.rate * (curve.level - curve.rise) + curve.rise / (span * exprel(-curve.rate * span));
  };
  return {kFamily,
          {{"omega", CurveParameter::kLengthPerAge, omega_of}, rate_parameter(), crossing_parameter("t0")},
          [](auto& parameters, auto&, auto& age) {
            const auto since = age - parameters[2];
            return parameters[0] * since * exprel(-parameters[1] * since);
          }};
}

// Francis (1988).
Curve francis() {
  return {kFamily,
          {{"L1", CurveParameter::kLength, length_between_references<0>},
           {"L2", CurveParameter::kLength, length_between_references<1>},
           {"L3", CurveParameter::kLength, length_between_references<2>}},
          [](auto& lengths, auto& given, auto& age) {
            const auto rate = francis_rate(lengths, given);
            return lengths[2] - (lengths[2] - lengths[0]) * GrowthToCome(given.first_age, given.last_age, rate)(age);
          }};
}

}  // namespace annuli
