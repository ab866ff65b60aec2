// A growth curve as biologists write it: named parameters and a formula. Each is one file in growth/curves and one line
// in the table of growth/curve.cpp.
//
// A curve also names the anchored family (growth/anchored_curve.hpp) that holds it or lies near it, and says how to
// read each parameter off a member of that family. That is all a fit needs to find its own starting values. A curve of
// two phases has no such family, and gives `through` instead.
#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "growth/age_at_length.hpp"
#include "growth/standard_form.hpp"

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
    kPhase,      // The fifth parameter.
    // Of a curve of two phases.
    kGrowthRate,   // A length per age.
    kSteepness,    // A rate: how quickly growth slows in the second phase.
    kTurningAge,   // The age about which one phase gives way to the other.
    kMaturityAge,  // The same, where the curve has a corner there.
  };
  std::string name;
  Kind kind;
  CurveDual (*of)(const AnchoredCurve<CurveDual>&, const CurveConstants&) = nullptr;
};

struct CurveFamily {
  bool linear = false;
  bool seasonal = false;
  std::optional<double> shape;  // Estimated when absent.
  bool holds_curve = true;      // False if the curve takes shapes that the family cannot, which then only gives starts.
};

template <class T>
using CurveValues = std::array<T, kMostParameters>;

// Length at age, from one generic lambda, for plain numbers and for derivatives.
class CurveFormula {
 public:
  CurveFormula() = default;
  template <class Generic>
  CurveFormula(Generic formula) {
    std::apply([&](auto&... instance) { ((instance = formula), ...); }, instances_);
  }

  template <class T>
  T operator()(const CurveValues<T>& parameters, const CurveConstants& constants, const T& age) const {
    return std::get<Instance<T>>(instances_)(parameters, constants, age);
  }

 private:
  template <class T>
  using Instance = T (*)(const CurveValues<T>&, const CurveConstants&, const T&);

  // Only the native tests take second derivatives, which would add 8 kB to a download.
#ifdef __EMSCRIPTEN__
  std::tuple<Instance<double>, Instance<CurveDual>> instances_;
#else
  std::tuple<Instance<double>, Instance<CurveDual>, Instance<SecondOrder<kMostParameters>>> instances_;
#endif
};

// A rising curve's ends.
struct CurveEnds {
  double first_age;
  double first_length;
  double last_age;
  double last_length;
};

struct Curve {
  CurveFamily family;
  std::vector<CurveParameter> parameters;
  CurveFormula length;
  std::optional<StandardForm> standard;
  // Of a curve of two phases: the one between these ends that turns at this age, with this steepness.
  CurveValues<double> (*through)(const CurveEnds& ends, double turn, double steepness) = nullptr;

  std::optional<int> slot_of(CurveParameter::Kind kind) const;
  bool has_two_phases() const { return through != nullptr; }
  bool has_corner() const { return slot_of(CurveParameter::kMaturityAge).has_value(); }
  // These two are of a curve of two phases.
  int turn_slot() const {
    return slot_of(has_corner() ? CurveParameter::kMaturityAge : CurveParameter::kTurningAge).value();
  }
  int steepness_slot() const { return slot_of(CurveParameter::kSteepness).value(); }
};

struct NamedCurve {
  std::string name;
  std::string form;  // Empty for a curve with one form.
  Curve (*make)();
  Curve (*with_given_age)() = nullptr;  // Of the ogle form, in which `make` takes the length as given.
};

const std::vector<NamedCurve>& curve_table();

struct StandardCurve : StandardForm {
  std::string name;
  std::string location;  // The name of its third parameter.
};

// The curves of the table that have a standard form, in its order.
const std::vector<StandardCurve>& standard_curves();

// The parameters that several curves share.
CurveParameter asymptote_parameter();
CurveParameter rate_parameter();
CurveParameter crossing_parameter(const std::string& name);
CurveParameter inflection_parameter();
// The length at CurveConstants::age.
CurveParameter given_age_parameter(const std::string& name, CurveParameter::Kind kind);

// K from Francis's three lengths. Growth over the second half of the span is e^(-K span / 2) times that over the first.
template <class T>
T francis_rate(const CurveValues<T>& lengths, const CurveConstants& given) {
  return -2.0 * log((lengths[2] - lengths[1]) / (lengths[1] - lengths[0])) / (given.last_age - given.first_age);
}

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
Curve cessation();
Curve lester();

// The original and ogle forms of gompertz(), logistic() or richards(): a point of the curve takes the place of ti.
Curve sigmoid_with_given_length(const Curve& typical, const std::string& age_name);
Curve sigmoid_with_given_age(const Curve& typical, const std::string& length_name);

}  // namespace annuli
