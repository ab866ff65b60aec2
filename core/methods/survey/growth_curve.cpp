#include "methods/survey/growth_curve.hpp"

#include <algorithm>

namespace annuli::survey {
namespace {

Curve chosen_curve(const CurveChoice& choice) {
  const auto entry = std::find_if(curve_table().begin(), curve_table().end(), [&](const NamedCurve& named) {
    return named.name == choice.name && (named.form.empty() || named.form == choice.form);
  });
  return choice.given_age ? entry->with_given_age() : entry->make();
}

}  // namespace

GrowthCurve::GrowthCurve(const CurveChoice& choice)
    : Curve(chosen_curve(choice)),
      name(choice.name),
      constants{.length = choice.given_length.value_or(0), .age = choice.given_age.value_or(0)},
      is_usual(choice.name == CurveChoice().name && choice.form == CurveChoice().form) {}

std::vector<std::string> GrowthCurve::names() const {
  std::vector<std::string> all;
  all.reserve(size());
  for (const CurveParameter& parameter : parameters) all.push_back(parameter.name);
  return all;
}

bool GrowthCurve::has(const std::string& parameter) const {
  return std::any_of(parameters.begin(), parameters.end(),
                     [&](const CurveParameter& own) { return own.name == parameter; });
}

bool GrowthCurve::is_zero_age(std::size_t slot) const {
  return slot < size() && parameters[slot].kind == CurveParameter::kCrossingAge && constants.length == 0;
}

std::vector<std::string> curve_names() {
  std::vector<std::string> names;
  for (const NamedCurve& entry : curve_table()) {
    if (names.empty() || names.back() != entry.name) names.push_back(entry.name);
  }
  return names;
}

std::vector<std::string> forms_of(const std::string& curve) {
  std::vector<std::string> forms;
  for (const NamedCurve& entry : curve_table()) {
    if (entry.name == curve && !entry.form.empty()) forms.push_back(entry.form);
  }
  return forms;
}

}  // namespace annuli::survey
