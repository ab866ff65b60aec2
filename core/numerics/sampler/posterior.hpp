// A Bayesian model in its own parameters. The transforms, their Jacobians and the priors are added here, so a model
// supplies only its likelihood.
//
//   const Posterior posterior{priors, log_likelihood};
//   const Mode mode = find_mode(posterior, {guess});
//   chains.push_back(run_chain(posterior, mode, options, random));
//   const Draws draws = pooled(chains, priors.size());
#pragma once

#include <optional>

#include "numerics/sampler/chain.hpp"
#include "numerics/sampler/transform.hpp"

namespace annuli {

// Straightens a curved ridge: the follower's free coordinate is sampled as its distance from `offset`, a function of
// the leader's value. Such a shear keeps volumes, so it changes the sampler's speed and not the posterior.
struct Ridge {
  std::size_t leader;
  std::size_t follower;
  std::function<ValueAndSlope(double leader_value)> offset;
};

struct Posterior {
  std::vector<Prior> priors;  // One for each parameter; at least one.
  LogDensity log_likelihood;  // Of the parameters themselves. A joint prior may be added to it.
  std::vector<Ridge> ridges;  // The offsets of one follower add up. No follower may also lead.
  // Parameters that are sampled as they are, with walls at their bounds. Guesses must lie inside all walls.
  std::vector<std::size_t> untransformed;
  std::vector<Wall> walls;         // Further limits, on untransformed parameters alone, such as an order among them.
  std::optional<Stretch> stretch;  // Of a transformed parameter that follows no ridge.
};

// The density in the free coordinates. It refers to `posterior`, which must outlive it.
LogDensity free_density(const Posterior& posterior);
std::vector<double> values_at(const Posterior& posterior, std::span<const double> free);
std::vector<double> free_point(const Posterior& posterior, std::span<const double> values);

// The guesses are parameter values; the mode is in free coordinates.
Mode find_mode(const Posterior& posterior, const std::vector<std::vector<double>>& guesses);

// The draws are parameter values.
Chain run_chain(const Posterior& posterior, const Mode& mode, const SamplerOptions& options, Random& random);

struct Draws {
  std::vector<std::vector<double>> values;  // By parameter; in each, one chain after another.
  std::size_t chains = 0;
  double divergences = 0;
  double cut_short = 0;
  double steps = 0;

  std::size_t size() const { return values.front().size(); }
  // The parameters in one draw.
  std::vector<double> at(std::size_t draw) const;
};

Draws pooled(std::span<const Chain> chains, std::size_t parameters);

}  // namespace annuli
