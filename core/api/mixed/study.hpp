// The fish and the models that a spec asks for, once its columns have arrived.
#pragma once

#include "api/mixed/options.hpp"
#include "methods/mixed/candidates.hpp"

namespace annuli::mixed {

struct Study {
  Tagged tagged;
  std::optional<std::size_t> group;  // The predictor that has the role `group`.
  std::vector<Candidate> candidates;
};

// Fills in the predictors that come from the role `group`.
Study study_of(const Sample& sample, Options options, Spec& spec);

}  // namespace annuli::mixed
