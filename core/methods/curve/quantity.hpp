// Anything of one group's curve that gets an estimate and an interval.
#pragma once

#include "methods/curve/search.hpp"

namespace annuli::curve {

struct Quantity {
  enum Kind { kParameter, kLengthAtAge, kAgeAtLength, kAsymptote };
  Kind kind;
  std::size_t group;
  double at = 0;  // The age or the length.
  int slot = 0;   // The parameter.
};

// What sort of number it is.
CurveParameter::Kind kind_of(const Quantity& quantity, const Model& model);

CurveDual dual_of(const Quantity& quantity, const GroupCurve& curve);

// Its value, or for a curve with no asymptote the limit of its value: Linf infinite and K 0.
double value_of(const Quantity& quantity, const Model& model, const Slots& coordinates);
// The same, given the curve of those coordinates.
double value_of(const Quantity& quantity, const Model& model, const Slots& coordinates, const GroupCurve& curve);

// Standard errors by the delta method, from the expected information.
class Covariance {
 public:
  explicit Covariance(const Fit& fit);

  // Of a function of one group's curve. Infinite if the function moves in a direction in which the information is
  // singular.
  double se(std::size_t group, const CurveDual& function) const;

 private:
  double variance(std::size_t group, const CurveDual& function, double ridge) const;
  Coordinates solve(const Coordinates& side, double ridge) const;
  double dot(const Coordinates& a, const Coordinates& b) const;

  const Fit& fit_;
  Model::Linearisation linear_;
};

}  // namespace annuli::curve
