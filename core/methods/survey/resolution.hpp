// How finely each block must be taken: the fewest points and nodes that leave the posterior as it is.
#pragma once

#include "methods/survey/likelihood.hpp"

namespace annuli::survey {

struct Resolution {
  int times;
  int lengths;
  int order;          // Of the spawning rule, for sampling.
  int fine_order;     // The same for the block's own points, as used for WAIC and to check the others.
  double bend = 0.5;  // Of both rules.
                      // What the finest rules still differed by, where they never agreed.
  double unresolved = 0;
};

// A first try, before anything is known of the posterior.
inline constexpr Resolution kFirstResolution{3, 6, 10, 10};

// Coarser rules are compared with finer ones at the probes: first the peak, then points around the posterior's edge.
std::vector<Resolution> resolutions_for(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                                        std::span<const Growth> probes);

Likelihood sampling_likelihood(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                               std::span<const Resolution> resolutions);
Likelihood fine_likelihood(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                           std::span<const Resolution> resolutions);

}  // namespace annuli::survey
