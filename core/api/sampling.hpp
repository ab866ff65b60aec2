// The sampler's options, and its chains as the tasks of a stage.
#pragma once

#include "api/method.hpp"
#include "numerics/sampler/posterior.hpp"

namespace annuli {

inline constexpr int kMostDrawsInChain = 20000;
inline constexpr int kMostDraws = 100000;
// Random streams: more than a posterior can have chains.
inline constexpr int kStreamsPerPosterior = 100;

// Reads `chains`, `draws`, `warmup` and `acceptance`.
SamplerOptions read_sampler_options(Spec& spec, const SamplerOptions& defaults = {});

struct Sampling {
  Posterior posterior;
  Mode mode;
  // The chains use the random streams from this one on. Space a job's posteriors kStreamsPerPosterior apart.
  std::uint64_t first_stream = 0;
  Draws draws;  // Filled by chain_stage.
};

// One task, which fills in the mode. It refuses when the posterior is 0 at every guess. `sampling` must outlive it.
Stage mode_stage(Sampling& sampling, std::vector<std::vector<double>> guesses);

// A task for each chain of each posterior. The samplings must outlive the stage.
Stage chain_stage(std::span<Sampling> samplings, const SamplerOptions& options, std::uint64_t seed);

}  // namespace annuli
