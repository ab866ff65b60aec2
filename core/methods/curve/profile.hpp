// Profile limits for any quantity: the values at which the best fit that has that value just reaches the threshold.
//
// The value is imposed by a stiff penalty, so one routine serves parameters, lengths at age and ages at length, in
// whatever coordinates the model has. What the penalty leaves of the gap is made up to first order.
#pragma once

#include "methods/curve/quantity.hpp"

namespace annuli::curve {

class Profile {
 public:
  Profile(const Fit& fit, const Covariance& covariance, const Quantity& quantity, double level);

  // The limit below (side -1) or above (+1) the estimate, to within `precision` of the interval's half-width.
  // Infinite if there is none.
  double limit(int side, double precision = 1e-7);

  struct Step {
    double value;
    double statistic;  // The root of the F or likelihood-ratio statistic; the limits are where it is critical_value().
  };
  // The profile from a little outside one limit to a little outside the other.
  std::vector<Step> trace(double lower, double upper);

 private:
  struct Solution {
    double place;  // In the coordinate of link_.
    Coordinates coordinates;
    double excess;  // -1 at the optimum and 0 at a limit, nearly linear in between.
  };
  CurveDual gap(const GroupCurve& curve, double place) const;
  Solution solve(double place, Coordinates start) const;
  Solution solve_from_all_starts(const Solution& known) const;
  Solution limit_between(Solution inside, Solution outside, double precision) const;
  double limit_from_far_end(int side, double precision) const;
  bool may_be_infinite(int side) const;
  bool is_stopped_by_range(const Solution& solution) const;

  const Fit& fit_;
  Quantity quantity_;
  Model model_;  // Just the quantity's group, where the others do not matter.
  std::vector<Coordinates> starts_;
  Solution best_;
  CurveParameter::Kind kind_;
  Link link_;
  int infinite_side_;  // -1 or 1 if the estimate is infinite, else 0.
  double critical_;
  double allowance_;
  double reach_;  // The Wald half-width, in the coordinate of link_.
  double stiffness_;
};

// How far the objective may rise within the limits.
double allowance(const Fit& fit, double level);

// Student's quantile, or the normal one under cv errors, where limits rest on the likelihood ratio.
double critical_value(const Fit& fit, double level);

}  // namespace annuli::curve
