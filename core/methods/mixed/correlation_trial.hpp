// A quick trial of the model with correlated effects, from the optimum of the model without them.
#pragma once

#include "methods/mixed/solution.hpp"

namespace annuli::mixed {

// How far the correlations lower the AIC, at least: the search is short, so a full fit may gain more. NaN where the
// likelihood cannot be computed.
double aic_gain_from_correlations(const Solution& independent);

}  // namespace annuli::mixed
