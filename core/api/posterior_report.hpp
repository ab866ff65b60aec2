// Turns draws into the tables and warnings that the Bayesian methods share:
//
//   estimates    name, estimate, se, lower, upper, rhat, ess, essTail, priorOverlap
//   priors       name, distribution, its numbers and bounds
//   densities    name, value, posterior, prior
//   draws        chain, draw, and a column for each quantity; also the trace plots' table
//   convergence  converged, chains, draws, rhat, ess, essTail, divergences, cutShort, steps
#pragma once

#include <optional>

#include "api/result.hpp"
#include "numerics/sampler/posterior.hpp"

namespace annuli {

// A parameter, or something computed from the parameters in each draw.
struct Quantity {
  std::string name;
  std::vector<double> draws;   // All finite, one chain after another.
  std::optional<Prior> prior;  // Its own, where it has one.
  // What pressing on each bound means and what to try, in whole sentences. Empty for no warning.
  std::string at_lower;
  std::string at_upper;
  Row key;             // Tells quantities of one name apart: {{"at", 0.75}}.
  std::string column;  // Needed with a key: its name in `draws` and in warnings. It is put in the other tables too.
};

struct PosteriorLabel {
  Row key;              // Opens every row: {{"model", "IV"}}.
  std::string subject;  // Opens every warning: "Model IV: ".
};

// Adds to the tables, warns (`rhat-high`, `ess-low`, `tail-ess-low`, `divergences`, `paths-cut-short`, `on-bound`), and
// clears `converged` when R-hat is above 1.01 or a path diverged. Returns the prior overlap of each quantity.
std::vector<double> report_posterior(Result& result, const PosteriorLabel& label, std::span<const Quantity> quantities,
                                     const Draws& run, double level);

}  // namespace annuli
