// Turns draws into the tables and warnings that the Bayesian methods share.
#pragma once

#include <optional>

#include "api/result.hpp"
#include "api/schema.hpp"
#include "numerics/sampler/posterior.hpp"

namespace annuli {

// What it means that a bound truncates the posterior, and what to try, in whole sentences. Without text there is no
// warning.
struct BoundAdvice {
  std::string text;
  Severity severity = Severity::kCaution;
};

// A parameter, or something computed from the parameters in each draw.
struct Quantity {
  std::string name;
  std::vector<double> draws;   // All finite, one chain after another.
  std::optional<Prior> prior;  // Its own, where it has one.
  BoundAdvice at_lower;
  BoundAdvice at_upper;
  // Above this overlap the posterior is mostly the prior, so its density at a bound gives no warning.
  double overlap_of_prior_alone = 0.75;
  Row key;             // Tells quantities of one name apart: {{"at", 0.75}}.
  std::string column;  // Needed with a key: its name in `draws` and in warnings. It is put in the other tables too.
};

struct PosteriorLabel {
  Row key;                // Opens every row: {{"model", "IV"}}.
  std::string subject;    // Opens every warning: "Model IV: ".
  double acceptance = 0;  // The sampler's, for the remedy of divergences.
};

// Adds to the tables, warns (`rhat-high`, `ess-low`, `tail-ess-low`, `divergences`, `paths-cut-short`, `on-bound`), and
// clears `converged` when R-hat is above 1.01 or a trajectory diverged. Returns the prior overlap of each quantity.
std::vector<double> report_posterior(Result& result, const PosteriorLabel& label, std::span<const Quantity> quantities,
                                     const Draws& run, double level);

// Declares those tables. `label` holds the columns of PosteriorLabel::key, and `key` those of Quantity::key. With
// `fixed`, `estimates` also has rows for parameters held at a value.
std::vector<schema::Table> posterior_tables(const schema::Columns& label, const schema::Columns& key, bool fixed);

}  // namespace annuli
