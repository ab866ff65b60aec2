// The fixed effects in the user's units, and which of them the data cannot support.
#pragma once

#include "data/estimate.hpp"
#include "methods/mixed/solution.hpp"

namespace annuli::mixed {

// Linf, K or the location, from its value and standard error on the scale of the fit. Limits lie `critical_value`
// errors away.
Estimate natural_estimate(const Units& units, int parameter, double value, double se, double critical_value);

struct CheckedEstimate {
  Estimate estimate;  // With no error or limits where the likelihood is flat or has no maximum.
  bool supported;
};

// The typical fish with this design row.
std::array<CheckedEstimate, 3> typical_estimates(const Solution& solution, DesignRow row, double critical_value);

// The coefficients responsible where some fish's typical Linf or K is unsure by more than a factor of about 7, or
// diverges towards 0 or infinity; likewise for the location.
std::vector<std::size_t> unsupported_coefficients(const Solution& solution);

// For log Linf, log K or the location, for each unit of a numeric predictor.
std::vector<CheckedEstimate> coefficient_estimates(const Solution& solution, double critical_value);

}  // namespace annuli::mixed
