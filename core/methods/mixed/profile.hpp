// Profile-likelihood limits for a function of the unknowns.
#pragma once

#include "methods/mixed/solution.hpp"

namespace annuli::mixed {

struct Slope {
  double value;
  Eigen::VectorXd gradient;
};

// It may depend on the unknowns that follow the coefficients, and on no others.
using Quantity = std::function<Slope(const Eigen::VectorXd& unknowns)>;

struct Limit {
  double value;  // NaN where the search failed.
  bool at_end;
  Eigen::VectorXd unknowns;  // A point near the limit.
};

// The value between the estimate and `end` at which the square root of the deviance reaches `reach`, or else `end`.
// `first` is a guess of it.
Limit profile_limit(const Solution& solution, const Quantity& quantity, double first, double end, double reach);

}  // namespace annuli::mixed
