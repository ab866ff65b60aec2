#include "api/sampling.hpp"

#include <cmath>

namespace annuli {

SamplerOptions read_sampler_options(Spec& spec, const SamplerOptions& defaults) {
  const SamplerOptions options{
      spec.integer("chains", defaults.chains, {1, 16}, "Independent runs of the sampler, which should agree."),
      spec.integer("draws", defaults.draws, {20, kMostDrawsInChain}, "Draws from the posterior that each chain keeps."),
      spec.integer("warmup", defaults.warmup, {20, 10000}, "Draws that each chain first spends on tuning itself."),
      spec.number("acceptance", defaults.acceptance, {0.6, 0.999},
                  "The sampler's care: closer to 1 is slower, and gives fewer divergences.")};

  if (options.chains * options.draws > kMostDraws) {
    spec.refuse("draws", "may be at most " + show(kMostDraws) + " for all chains together");
  }
  return options;
}

Stage mode_stage(Sampling& sampling, std::vector<std::vector<double>> guesses) {
  return stage_of(
      "Finding the peak", 1,
      [&sampling, guesses = std::move(guesses)](std::size_t) {
        Mode mode = find_mode(sampling.posterior, guesses);
        if (!std::isfinite(mode.log_density)) {
          throw Refusal("No values that the priors allow could give these lengths. Check the data and the priors.");
        }
        return mode;
      },
      [&sampling](const std::vector<Mode>& modes) { sampling.mode = modes.front(); });
}

Stage chain_stage(std::span<Sampling> samplings, const SamplerOptions& options, std::uint64_t seed) {
  const std::size_t chains = options.chains;
  return stage_of(
      "Sampling", samplings.size() * chains,
      [=](std::size_t task) {
        const Sampling& sampling = samplings[task / chains];
        Random random(seed, sampling.first_stream + task % chains);
        return run_chain(sampling.posterior, sampling.mode, options, random);
      },
      [=](const std::vector<Chain>& all) {
        for (std::size_t i = 0; i < samplings.size(); ++i) {
          samplings[i].draws = pooled(std::span(&all[i * chains], chains), samplings[i].posterior.priors.size());
        }
      });
}

}  // namespace annuli
