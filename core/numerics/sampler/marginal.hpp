// The posterior of one quantity, from its draws.
#pragma once

#include <vector>

#include "data/estimate.hpp"
#include "numerics/sampler/prior.hpp"

namespace annuli {

struct Marginal {
  double mean;
  double sd;
  double lower;  // The central interval.
  double upper;

  Estimate estimate() const { return {mean, sd, lower, upper}; }
};

// Needs at least two draws, all finite.
Marginal marginal_of(std::vector<double> draws, double level);
Estimate estimate_of(std::vector<double> draws, double level);

struct DensityCurve {
  std::vector<double> values;  // Evenly spaced; empty for draws that never change.
  std::vector<double> densities;
};

// A Gaussian kernel density estimate, reflected at the bounds to remove its bias there (Silverman 1986). It spans the
// draws, or the whole range between the bounds when the draws fill much of that.
DensityCurve density_of(std::vector<double> draws, Bounds bounds);

// The prior's density at each of the curve's values; NaN for an improper prior.
std::vector<double> prior_densities(const DensityCurve& curve, const Prior& prior);

// The area under both posterior and prior: near 1 when the data have added nothing, and 0 for an improper prior.
double prior_overlap(const DensityCurve& curve, const Prior& prior);

// Whether the density of the draws at one of the prior's bounds is still a sizeable share of its peak, so that the
// bound truncates the posterior. Under a log-uniform prior, it is the density of the log.
bool is_truncated_at(std::vector<double> draws, const Prior& prior, double bound);

}  // namespace annuli
