#include "growth/curve.hpp"

namespace annuli {

const std::vector<NamedCurve>& curve_table() {
  static const std::vector<NamedCurve> table{
      {"vonBertalanffy", "typical", typical_von_bertalanffy},
      {"vonBertalanffy", "original", original_von_bertalanffy},
      {"vonBertalanffy", "ogle", ogle_with_fixed_length},
      {"vonBertalanffy", "gallucciQuinn", gallucci_quinn},
      {"vonBertalanffy", "francis", francis},
      {"somers", "", somers},
      {"gompertz", "", gompertz},
      {"logistic", "", logistic},
      {"richards", "", richards},
      {"schnute", "", schnute},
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

CurveParameter inflection_parameter() {
  return {"ti", CurveParameter::kInflectionAge, [](auto& curve, auto&) { return curve.inflection_age(); }};
}

}  // namespace annuli
