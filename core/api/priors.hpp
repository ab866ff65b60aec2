// Reads the option `priors`: for each parameter that it names, a distribution with its numbers and optional bounds.
//
//   "priors": { "Linf": { "distribution": "normal", "mean": 1100, "sd": 100 }, "K": { "lower": 0.1, "upper": 1 } }
//
// Without `distribution`, a prior with `mean` is normal and one with bounds alone is uniform.
#pragma once

#include <map>

#include "api/schema.hpp"
#include "api/spec.hpp"
#include "api/table.hpp"
#include "numerics/sampler/prior.hpp"

namespace annuli {

struct PriorSlot {
  std::string name;
  Bounds possible;  // The values that the parameter can take at all. Every prior is truncated to them.
};

struct GivenPriors {
  std::map<std::string, Prior> by_name;
  std::string preset;  // Set when the option is one of the presets' names instead of an object.
};

GivenPriors read_priors(Spec& spec, const std::vector<PriorSlot>& slots, const Spec::Names& presets = {});

// A prior in the spec's terms: `distribution`, its numbers, and those of `lower` and `upper` that are finite.
Row columns_of(const Prior& prior);
schema::Columns prior_columns();

}  // namespace annuli
