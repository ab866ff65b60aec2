// Finds and follows the ridge in the posterior of any curve. The posterior must have no shears.
#pragma once

#include "methods/survey/growth_curve.hpp"
#include "numerics/sampler/posterior.hpp"

namespace annuli::survey {

// The curve's parameter along which to profile; none when the posterior is close to normal.
std::optional<std::size_t> ridge_source(const Posterior& posterior, const Mode& mode, const GrowthCurve& curve);

// Moves the free coordinate of `source` from the mode, by `step` standard deviations at a time, and maximises over the
// other parameters, until the density is negligible. Gives the parameters at each step.
std::vector<std::vector<double>> follow_ridge(const Posterior& posterior, const Mode& mode, std::size_t source,
                                              double step);

}  // namespace annuli::survey
