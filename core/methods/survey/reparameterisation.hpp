// Without old fish the data leave Linf, K and t0 on a long, thin, curved ridge, which a sampler follows slowly. This
// reparameterisation makes the ridge straight, by shears. It changes the speed of sampling, never the posterior.
#pragma once

#include "methods/survey/model.hpp"
#include "numerics/sampler/posterior.hpp"

namespace annuli::survey {

// The profile of the posterior: the best parameters at evenly spaced values of log Linf.
struct RidgeProfile {
  std::vector<std::vector<double>> points;  // Empty when the posterior is too compact to need them.
  bool shears_t0 = false;                   // Only when it is clear of its bound, for a constraint cannot be sheared.
  std::optional<TailMap> tail_map;          // Of Linf, when it has a long tail.
};

// The posterior must have been reparameterised with an empty profile.
RidgeProfile profile_ridge(const Posterior& posterior, const Mode& mode);

// Sets the shears, the tail map, and whether t0 is transformed.
void reparameterise(Posterior& posterior, const CellSample& sample, const RidgeProfile& profile);

}  // namespace annuli::survey
