// Without old fish the data leave Linf, K and t0 on a long, thin, curved ridge, which a sampler follows slowly. This
// reparameterisation makes the ridge straight, by shears. It changes the speed of sampling, never the posterior.
// The usual curve has shears in closed form besides. Any other is profiled over the parameter whose ridge bends most.
#pragma once

#include "methods/survey/model.hpp"
#include "numerics/sampler/posterior.hpp"

namespace annuli::survey {

// The profile of the posterior: the best parameters at evenly spaced values of log Linf, or for any but the usual
// curve, of the free coordinate of `source`.
struct RidgeProfile {
  std::vector<std::vector<double>> points;  // Empty when the posterior is too compact to need them.
  bool shears_t0 = false;                   // Only when it is clear of its bound, for a constraint cannot be sheared.
  std::optional<TailMap> tail_map;          // Of Linf, when it has a long tail.
  std::size_t source = kAsymptote;
};

// The posterior must have been reparameterised with an empty profile.
RidgeProfile profile_ridge(const Posterior& posterior, const Mode& mode);

// Sets the shears, the tail map, and whether t0 is transformed.
void reparameterise(Posterior& posterior, const CellSample& sample, const RidgeProfile& profile);

// The same two for any other curve. The first takes a posterior without shears.
RidgeProfile profile_any_ridge(const Posterior& posterior, const Mode& mode, const GrowthCurve& curve);
void straighten_ridge(Posterior& posterior, const GrowthCurve& curve, const CellSample& sample,
                      const RidgeProfile& profile);

}  // namespace annuli::survey
