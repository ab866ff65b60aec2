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

// A reparameterisation that makes a curved ridge straight: the free coordinate of the parameter `shifted` is sampled as
// its distance from `offset`, a function of the parameter `source`. Its Jacobian is 1, so the density needs no
// correction.
struct Shear {
  std::size_t source;
  std::size_t shifted;
  std::function<ValueAndSlope(double source_value)> offset;
};

// For a location whose uncertainty grows as a rate falls: it is sampled as rate * (location - centre), which removes
// that funnel. Its bounds are then walls at which a trajectory diverges, so they must be far away.
struct Stretch {
  std::size_t location;  // It may be shifted by a shear, but be no source.
  std::size_t rate;      // Positive.
  double centre;
};

struct Posterior {
  std::vector<Prior> priors;  // One for each parameter; at least one.
  LogDensity log_likelihood;  // Of the parameters themselves. A joint prior may be added to it.
  std::vector<Shear> shears;  // The offsets of one parameter add up. A shifted parameter may not be a source.
  // Parameters that are sampled as they are, reflecting at their bounds. Guesses must satisfy all constraints.
  std::vector<std::size_t> untransformed;
  std::vector<LinearConstraint> constraints;  // On untransformed parameters alone, such as an order among them.
  std::optional<TailMap> tail_map;            // Of a transformed parameter that no shear shifts.
  std::optional<Stretch> stretch;
};

// The density in the free coordinates: those in which the sampler moves, which Stan calls unconstrained. It refers to
// `posterior`, which must outlive it.
LogDensity free_density(const Posterior& posterior);
std::vector<double> values_at(const Posterior& posterior, std::span<const double> free);
std::vector<double> free_point(const Posterior& posterior, std::span<const double> values);

// The guesses are parameter values; the mode is in free coordinates.
Mode find_mode(const Posterior& posterior, const std::vector<std::vector<double>>& guesses);
Metric metric_at(const Posterior& posterior, const std::vector<double>& free);

// The draws are parameter values.
Chain run_chain(const Posterior& posterior, const Mode& mode, const SamplerOptions& options, Random& random);

struct Draws {
  std::vector<std::vector<double>> values;  // By parameter; in each, one chain after another.
  std::size_t chains = 0;
  double divergences = 0;
  double max_depth_hits = 0;
  double steps = 0;

  std::size_t size() const { return values.front().size(); }
  // The parameters in one draw.
  std::vector<double> at(std::size_t draw) const;
};

Draws pooled(std::span<const Chain> chains, std::size_t parameters);

}  // namespace annuli
