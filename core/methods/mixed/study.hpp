// The fish and the models that a spec asks for, once its columns have arrived.
#pragma once

#include "methods/mixed/candidates.hpp"
#include "methods/mixed/options.hpp"

namespace annuli::mixed {

struct Study {
  Tagged tagged;
  std::optional<std::size_t> group;  // The predictor that has the role `group`.
  std::vector<Candidate> candidates;
};

Study study_of(const Sample& sample, const Options& options);

// Whether there are stocks enough for the correlations of this model's random effects.
bool can_correlate(const Design& design, const Model& model);

}  // namespace annuli::mixed
