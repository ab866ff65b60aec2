// The curve of a fit: one of the table in growth/curve.cpp, in one of its forms.
#pragma once

#include "growth/curve.hpp"

namespace annuli::survey {

struct CurveChoice {
  std::string name = "vonBertalanffy";
  std::string form = "typical";
  // The ogle form has one of these: Lr or tr.
  std::optional<double> given_length;
  std::optional<double> given_age;
};

struct GrowthCurve : Curve {
  // The curve must have the form, unless it has only one.
  explicit GrowthCurve(const CurveChoice& choice = {});

  std::string name;
  CurveConstants constants;
  // The von Bertalanffy curve in Linf, K and t0, which has a kernel and a reparameterisation of its own.
  bool is_usual;

  std::size_t size() const { return parameters.size(); }
  std::vector<std::string> names() const;
  bool has(const std::string& parameter) const;
  // Whether the parameter is the age at length 0, as t0 is.
  bool is_zero_age(std::size_t slot) const;
  bool uses_reference_ages() const { return has("L1"); }
  double length_at(const CurveValues<double>& values, double age) const { return length(values, constants, age); }
};

// The slots of the usual curve.
enum Parameter : std::uint8_t { kAsymptote, kRate, kT0 };

std::vector<std::string> curve_names();
// Empty for a curve with one form.
std::vector<std::string> forms_of(const std::string& curve);

}  // namespace annuli::survey
