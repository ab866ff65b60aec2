// Anything of one group's curve that gets an estimate and an interval.
#pragma once

#include <Eigen/Core>

#include "methods/curve/fit.hpp"

namespace annuli::curve {

struct Quantity {
  // kPerformance is Linf sqrt(K `at`): a length, whose logarithm gives the growth performance index.
  enum Kind { kParameter, kLengthAtAge, kAgeAtLength, kAsymptote, kRate, kPerformance };
  Kind kind;
  std::size_t group;
  double at = 0;  // The age or the length.
  int slot = 0;   // The parameter.

  bool operator<(const Quantity& other) const {
    return std::tie(kind, group, at, slot) < std::tie(other.kind, other.group, other.at, other.slot);
  }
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

// None if it is common to all groups.
std::optional<std::size_t> own_group_of(const Quantity& quantity, const Model& model);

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
  double correlation(const Quantity& first, const Quantity& second) const;
  // Of a function with this gradient: its change is this times the sum of the fish's residuals times their slopes.
  Coordinates sensitivity(const Coordinates& gradient) const;

 private:
  struct Function {
    std::size_t group;
    CurveDual dual;
  };

  double least_squares_se(std::size_t group, const CurveDual& function) const;
  double se_from(bool design, std::size_t group, const CurveDual& function) const;
  // The two gradients on either side of a covariance matrix, or of the inverse information of least squares.
  double product_in(const Eigen::MatrixXd& matrix, const Function& left, const Function& right) const;
  double least_squares_product(const Function& left, const Function& right, double ridge) const;
  Coordinates solve(const Coordinates& side, double ridge) const;
  double dot(const Coordinates& a, const Coordinates& b) const;

  const Fit& fit_;
  Model::Linearisation linear_;
};

}  // namespace annuli::curve
