// One stock's curve from its fish alone, by least squares, with the profile intervals that the curve method gives.
#pragma once

#include "data/estimate.hpp"
#include "methods/mixed/problem.hpp"

namespace annuli::mixed {

struct OwnFit {
  enum Status { kFitted, kTooFewAges, kTooFewFish, kNoAsymptote, kNoGrowth, kNotConverged };

  Status status;
  // In the user's units. They are NaN unless fitted, and so is a value that is not identifiable or an open limit.
  std::array<Estimate, 3> estimates{};
  // On the scale of the fit. A stock without an asymptote has them too, for they still describe its lengths.
  std::array<double, 3> parameters{kNone, kNone, kNone};
  std::array<bool, 3> lost_limit{};  // A limit is NaN because its search failed, and not because it is open.
};

// `plain` is a problem of all the stocks, without predictors.
OwnFit fit_alone(const Problem& plain, std::size_t stock, double level);

}  // namespace annuli::mixed
