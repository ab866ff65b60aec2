// Anything of one group's curve that gets an estimate and an interval.
#pragma once

#include "methods/curve/fit.hpp"

namespace annuli::curve {

struct Quantity {
  enum Kind { kParameter, kLengthAtAge, kAgeAtLength, kAsymptote };
  Kind kind;
  std::size_t group;
  double at = 0;  // The age or the length.
  int slot = 0;   // The parameter.
};

// Those that are estimated. One that is common to all groups stands as the first group's.
std::vector<Quantity> parameters_of(const Model& model);

// What sort of number it is.
CurveParameter::Kind kind_of(const Quantity& quantity, const Model& model);

CurveDual dual_of(const Quantity& quantity, const GroupCurve& curve);

// Its value, or for a curve with no asymptote the limit of its value: Linf infinite and K 0.
double value_of(const Quantity& quantity, const Model& model, const Slots& coordinates);
// The same, given the curve of those coordinates.
double value_of(const Quantity& quantity, const Model& model, const Slots& coordinates, const GroupCurve& curve);

// The degrees of freedom of its interval.
double df_of(const Quantity& quantity, const Fit& fit);

// Standard errors by the delta method: from the expected information for plain least squares, and otherwise from the
// fit's Uncertainty.
class Covariance {
 public:
  explicit Covariance(const Fit& fit);

  // Of a function of one group's curve. Infinite if the function moves in a direction in which the information is
  // singular.
  double se(std::size_t group, const CurveDual& function) const;
  // The same, but under a jackknife from the quantity's own value in each refit, unless one of those is infinite.
  double se(const Quantity& quantity) const;
  // The first, if the fish had been drawn singly and at random.
  double random_sample_se(std::size_t group, const CurveDual& function) const;
  // The design's standard error over that which the curvature of the profile implies; 1 without a design.
  double profile_scale(std::size_t group, const CurveDual& function) const;
  // Of a function with this gradient: its change is this times the sum of the fish's residuals times their slopes.
  Coordinates sensitivity(const Coordinates& gradient) const;

 private:
  double least_squares_se(std::size_t group, const CurveDual& function) const;
  double se_from(bool design, std::size_t group, const CurveDual& function) const;
  double variance(std::size_t group, const CurveDual& function, double ridge) const;
  Coordinates solve(const Coordinates& side, double ridge) const;
  double dot(const Coordinates& a, const Coordinates& b) const;

  const Fit& fit_;
  Model::Linearisation linear_;
};

}  // namespace annuli::curve
