#pragma once

#include <optional>

#include "methods/partition/parameters.hpp"
#include "numerics/sampler/chain.hpp"
#include "numerics/sampler/prior.hpp"

namespace annuli::partition {

enum class Likelihood { kGamma, kNormal, kLognormal, kMixture };

struct Options {
  std::array<std::optional<double>, kNameCount> fixed;
  std::array<std::optional<Prior>, kNameCount> priors;  // The user's own.
  bool published_priors = false;
  bool yearly = false;
  std::array<bool, kNameCount> listed{};  // Among the option `terms`.
  Likelihood likelihood = Likelihood::kGamma;
  int extra_ages = 3;
  SamplerOptions sampler;
  double level = 0.95;
  std::uint64_t seed = 1;

  // Whether the model has this parameter at all.
  bool has(int name) const {
    if (name == kSdMeasurement || name == kSdX0) return listed[name] || fixed[name] || priors[name];
    return name != kSdYear || yearly;
  }
};

}  // namespace annuli::partition
