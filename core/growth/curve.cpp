#include "growth/curve.hpp"

namespace annuli {
namespace {

template <Curve (*Typical)()>
NamedCurve original_sigmoid(const std::string& name) {
  return {name, "original", [] { return sigmoid_with_given_age(Typical(), "L0"); }};
}

template <Curve (*Typical)()>
NamedCurve ogle_sigmoid(const std::string& name) {
  return {name, "ogle", [] { return sigmoid_with_given_length(Typical(), "tr"); },
          [] { return sigmoid_with_given_age(Typical(), "Lr"); }};
}

}  // namespace

std::optional<int> Curve::slot_of(CurveParameter::Kind kind) const {
  for (std::size_t slot = 0; slot < parameters.size(); ++slot) {
    if (parameters[slot].kind == kind) return slot;
  }
  return std::nullopt;
}

const std::vector<NamedCurve>& curve_table() {
  static const std::vector<NamedCurve> table{
      {"vonBertalanffy", "typical", typical_von_bertalanffy},
      {"vonBertalanffy", "original", original_von_bertalanffy},
      {"vonBertalanffy", "ogle", ogle_with_fixed_length, ogle_with_fixed_age},
      {"vonBertalanffy", "gallucciQuinn", gallucci_quinn},
      {"vonBertalanffy", "francis", francis},
      {"somers", "", somers},
      {"gompertz", "typical", gompertz},
      original_sigmoid<gompertz>("gompertz"),
      ogle_sigmoid<gompertz>("gompertz"),
      {"logistic", "typical", logistic},
      original_sigmoid<logistic>("logistic"),
      ogle_sigmoid<logistic>("logistic"),
      {"richards", "typical", richards},
      original_sigmoid<richards>("richards"),
      ogle_sigmoid<richards>("richards"),
      {"schnute", "", schnute},
      {"cessation", "", cessation},
      {"lester", "", lester},
  };
  return table;
}

const std::vector<StandardCurve>& standard_curves() {
  static const std::vector<StandardCurve> curves = [] {
    std::vector<StandardCurve> found;
    for (const NamedCurve& named : curve_table()) {
      const Curve curve = named.make();
      if (curve.standard) found.push_back({*curve.standard, named.name, curve.parameters.back().name});
    }
    return found;
  }();
  return curves;
}

CurveParameter asymptote_parameter() {
  return {"Linf", CurveParameter::kAsymptote, [](auto& curve, auto&) { return exp(curve.log_asymptote()); }};
}

CurveParameter rate_parameter() {
  return {"K", CurveParameter::kRate, [](auto& curve, auto&) { return curve.rate; }};
}

CurveParameter crossing_parameter(const std::string& name) {
  return {name, CurveParameter::kCrossingAge,
          [](auto& curve, auto& constants) { return age_at_length(curve, constants.length); }};
}

CurveParameter given_age_parameter(const std::string& name, CurveParameter::Kind kind) {
  return {name, kind, [](auto& curve, auto& given) { return curve.length(CurveDual(given.age)); }};
}

CurveParameter inflection_parameter() {
  return {"ti", CurveParameter::kInflectionAge, [](auto& curve, auto&) { return curve.inflection_age(); }};
}

}  // namespace annuli
