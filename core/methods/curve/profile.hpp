// Profile-likelihood limits for any quantity (Bates & Watts 1988, chapter 6): the values at which the constrained
// minimum of the objective exceeds the optimum by critical_increase().
//
// The constraint is imposed by the quadratic penalty method (Nocedal & Wright 2006, section 17.1), so one routine
// serves parameters, lengths at age and ages at length, in whatever coordinates the model has. The violation that
// remains is corrected to first order.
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
  struct Point {
    double transformed;  // The quantity, on the scale of link_.
    Coordinates coordinates;
    double threshold_offset;  // sqrt(increase / critical increase) - 1: -1 at the optimum, 0 at a limit.
  };
  double statistic_at(const Point& point) const;
  CurveDual violation(const GroupCurve& curve, double transformed) const;
  Point solve(double transformed, Coordinates start) const;
  Point solve_from_all_starts(const Point& known) const;
  Point limit_between(Point inside, Point outside, double precision) const;
  Point furthest_optimum(int side) const;
  double limit_from_far_end(int side, double precision) const;
  bool may_be_infinite(int side) const;
  bool is_stopped_by_range(const Point& point) const;

  const Fit& fit_;
  Quantity quantity_;
  Model model_;  // Just the quantity's group, where the others do not matter.
  std::vector<Coordinates> starts_;
  Point best_;
  CurveParameter::Kind kind_;
  Link link_;
  int infinite_side_;  // -1 or 1 if the estimate is infinite, else 0.
  double level_;
  double critical_increase_;
  double wald_half_width_;  // On the scale of link_.
  double penalty_weight_;
};

// Student's quantile, or the normal one where limits rest on the likelihood ratio, with one sigma and no sampling
// design.
double critical_value(const Fit& fit, double level, double df);

// How far the objective may increase within the limits of this quantity. Under a sampling design the critical value
// is scaled by the root of the quantity's design effect (Rao & Scott 1981).
double critical_increase(const Fit& fit, const Covariance& covariance, const Quantity& quantity, double level);

}  // namespace annuli::curve
