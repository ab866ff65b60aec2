// The estimate, standard error and interval of a parameter or a derived quantity, and bands of them along a curve.
#pragma once

#include "inference/search.hpp"
#include "inference/wald.hpp"

namespace annuli::inference {

struct IntervalOptions {
  enum Kind { kProfile, kWald };

  double critical_value;
  Kind kind = kProfile;
  // From inference/clustered.hpp. It gives the standard error, and a profile's critical value is scaled by the root of
  // the quantity's design effect (Rao & Scott 1981).
  const Covariance* design = nullptr;
  // A profile limit is right to about the square of this, as a share of its distance from the estimate.
  double precision = 1e-3;
};

// A Wald interval is symmetric in the quantity's link. What the data do not give is marked, for the caller to warn of:
//
//   not identifiable      the value is NaN and the standard error infinite, though profile limits may exist
//   on a bound, or fixed  there is no standard error and no Wald interval
//   no limit on one side  that limit is the end of the range, which may be infinite
//   not converged         there is only the value; a limit whose own search failed is NaN
Estimate estimate_of(const Maximum& maximum, const Derived& quantity, const IntervalOptions& options);

// Pointwise intervals, such as for the length at each of these ages.
std::vector<Estimate> band_of(const Maximum& maximum, const std::function<Derived(double)>& quantity_at,
                              std::span<const double> places, const IntervalOptions& options);

}  // namespace annuli::inference
