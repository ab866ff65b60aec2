// Chooses the quadrature orders of each block: the fewest points and nodes that leave the posterior as it is.
#pragma once

#include "methods/survey/likelihood.hpp"

namespace annuli::survey {

struct QuadratureOrders {
  int times;  // These two are the orders to which the block is condensed.
  int lengths;
  int order;                   // Of the spawning rule, for sampling.
  int fine_order;              // The same for the block's own points, as used for WAIC and to check the others.
  double pole_offset = 0.5;    // Of both rules; see SpawningNodes.
  double remaining_error = 0;  // What the finest rules still differed by, if they never agreed.
};

// Cheap orders that are good enough to find the mode roughly, before anything is known of the posterior.
inline constexpr QuadratureOrders kInitialOrders{3, 6, 10, 10};

// Coarser rules are compared with finer ones at the check points: first the mode, then points in the posterior's tails.
std::vector<QuadratureOrders> choose_orders(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                                            std::span<const Growth> check_points);

Likelihood sampling_likelihood(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                               std::span<const QuadratureOrders> orders);
// One for each block.
std::vector<Likelihood> fine_likelihoods(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                                         std::span<const QuadratureOrders> orders);

}  // namespace annuli::survey
