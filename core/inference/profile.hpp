// Profile-likelihood limits for any quantity of any objective (Venzon & Moolgavkar 1988).
//
// The profile is the least negative log-likelihood among the points at which the quantity has a given value. Its root
// deviance, sqrt(2 (profile - minimum)), is nearly linear in that value, and a limit is where it reaches the critical
// value. Each point is found by the quadratic penalty method (Nocedal & Wright 2006, section 17.1), and the limit by
// Newton's method, safeguarded by bisection.
#pragma once

#include "inference/quantity.hpp"

namespace annuli::inference {

struct ProfileStart {
  const Eigen::VectorXd& point;  // The minimum of the objective.
  double value;
  const Eigen::MatrixXd& covariance;
};

struct ProfileOptions {
  double critical_value;
  double guess;  // Of the limit.
  double end;    // Of the quantity's range, on the side wanted.
  // The quantity is a norm, which has a kink at its end of 0 and must not be pulled through it.
  bool is_norm = false;
  // The last point is within this share of the critical value, and a Newton step from it then squares the error.
  double precision = 1e-3;
  TrustRegionOptions search{.tolerance = 1e-9, .patience = kLongPatience};
};

struct ProfileLimit {
  double value;           // NaN where the search failed.
  bool at_end;            // The root deviance stays below the critical value all the way.
  Eigen::VectorXd point;  // Near the limit.
  bool converged = true;  // If not, the value is only the best that the search found.
};

ProfileLimit profile_limit(const Objective& objective, const ProfileStart& minimum, const Quantity& quantity,
                           const ProfileOptions& options);

}  // namespace annuli::inference
