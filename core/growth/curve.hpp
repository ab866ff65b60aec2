// A growth curve as biologists write it: named parameters and a formula. Each is one file in growth/curves and one line
// in the table of growth/curve.cpp.
//
// A curve also names the anchored family (growth/anchored_curve.hpp) that holds it or lies near it, and says how to
// read each parameter off a member of that family. That is all a fit needs to find its own starting values.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "growth/anchored_curve.hpp"

namespace annuli {

// Numbers that a formula needs and a fit does not estimate.
struct CurveConstants {
  double first_age = 0;  // The reference ages of Francis and Schnute.
  double last_age = 0;
  double length = 0;  // The length at the age t0 or tr.
  double age = 0;     // The age at the length L0 or Lr.
};

struct CurveParameter {
  enum Kind {
    kAsymptote,
    kRate,  // K, which is the second parameter where there is one.
    kSignedRate,
    kLength,
    kPositiveLength,
    kLengthPerAge,
    kCrossingAge,  // The age at CurveConstants::length.
    kInflectionAge,
    kShape,      // The fourth parameter.
    kAmplitude,  // The fourth parameter.
    kPhase       // The fifth parameter.
  };
  std::string name;
  Kind kind;
  Dual (*of)(const AnchoredCurve&, const CurveConstants&);
};

struct CurveFamily {
  bool linear = false;
  bool seasonal = false;
  std::optional<double> shape;  // Estimated when absent.
  bool holds_curve = true;      // False if the curve takes shapes that the family cannot, which then only gives starts.
};

struct Curve {
  CurveFamily family;
  std::vector<CurveParameter> parameters;
  Dual (*length)(const Duals& parameters, const CurveConstants& constants, const Dual& age);
};

struct NamedCurve {
  std::string name;
  std::string form;  // Empty for a curve with one form.
  Curve (*make)();
};

const std::vector<NamedCurve>& curve_table();

// The parameters that several curves share.
CurveParameter asymptote_parameter();
CurveParameter rate_parameter();
CurveParameter crossing_parameter(const std::string& name);
CurveParameter inflection_parameter();

Curve typical_von_bertalanffy();
Curve original_von_bertalanffy();
Curve ogle_with_fixed_length();
Curve ogle_with_fixed_age();
Curve gallucci_quinn();
Curve francis();
Curve somers();
Curve gompertz();
Curve logistic();
Curve richards();
Curve schnute();

}  // namespace annuli
