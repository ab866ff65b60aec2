// The standard deviations and correlations of the random effects, sigma, and Richards's shape, with their intervals.
//
// One that is estimated precisely has a Wald interval on the scale of its logarithm, or of Fisher's z. Any other has a
// profile-likelihood interval, which may reach 0, or -1 or 1.
#pragma once

#include "data/estimate.hpp"
#include "methods/mixed/solution.hpp"

namespace annuli::mixed {

struct Deviation {
  Estimate estimate;  // In the user's units; those of Linf and K are of their logarithms.
  bool at_zero = false;
};

struct Correlation {
  Pair pair;
  Estimate estimate;  // None where one of the two parameters does not vary.
};

struct Variation {
  std::array<std::optional<Deviation>, 3> deviations;  // Of the parameters that are random.
  Deviation sigma;
  std::vector<Correlation> correlations;
  std::optional<Estimate> shape;  // It lacks a limit that lies beyond the plausible range.
  bool singular = false;  // The correlations are on the edge of the possible: one effect follows from the others.
};

Variation variation_of(const Solution& solution, double level);

}  // namespace annuli::mixed
