// The posterior of one quantity, from its draws.
#pragma once

#include <span>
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

// A kernel estimate, mirrored at the bounds so that it does not sag there. It spans the draws, or all that lies between
// the bounds when the draws fill a good part of that.
DensityCurve density_of(std::vector<double> draws, Bounds bounds);

// The prior's density at each of the curve's values; NaN for an improper prior.
std::vector<double> prior_densities(const DensityCurve& curve, const Prior& prior);

// The area under both posterior and prior: near 1 when the data have added nothing, and 0 for an improper prior.
double prior_overlap(const DensityCurve& curve, const Prior& prior);

// Whether the density of the draws is still a fair share of its peak where one of the prior's bounds cuts it off. Under
// a prior that is flat on the log, it is the density of the log.
bool presses_on(std::vector<double> draws, const Prior& prior, double bound);

}  // namespace annuli
