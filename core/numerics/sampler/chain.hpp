// One chain of the No-U-Turn sampler: warm-up, then draws.
//
//   const Mode mode = find_mode(target, {guess});
//   Random random(seed, number_of_chain);
//   const Chain chain = run_chain(target, mode, {.draws = 1000}, random);
#pragma once

#include "numerics/random.hpp"
#include "numerics/sampler/constraints.hpp"
#include "numerics/sampler/mode.hpp"

namespace annuli {

struct SamplerOptions {
  int chains = 4;
  int draws = 1000;  // In each chain.
  int warmup = 300;
  double acceptance = 0.8;  // The mean acceptance probability that warm-up aims for.
};

struct Chain {
  std::vector<double> points;  // One draw after another.
  double divergences = 0;
  double max_depth_hits = 0;  // Trajectories that reached the maximum tree depth.
  double steps = 0;           // Gradients taken for the draws that were kept.
};

// The mode's density must be finite. A chain that diverges begins its draws again with half the step, twice at most;
// the last attempt is kept whole, with its divergences. The target must be 0 where a constraint is violated.
Chain run_chain(const LogDensity& target, const Mode& mode, const SamplerOptions& options, Random& random,
                std::span<const LinearConstraint> constraints = {});

}  // namespace annuli
