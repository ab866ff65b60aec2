// Without old fish the data leave Linf, K and t0 on a long, thin, curved ridge, which a sampler follows slowly. These
// shears straighten it. They change the speed of sampling, never the posterior.
#pragma once

#include "methods/survey/model.hpp"
#include "numerics/sampler/posterior.hpp"

namespace annuli::survey {

// The best parameters at evenly spaced values of log Linf.
struct Crest {
  std::vector<std::vector<double>> points;  // Empty when the posterior is too compact to need them.
  bool t0_follows = false;                  // Only when it is clear of its bound, for a wall cannot be sheared.
  std::optional<Stretch> stretch;           // Of Linf, when it has a long tail.
};

// The posterior must have been straightened with an empty crest.
Crest trace_crest(const Posterior& posterior, const Mode& mode);

// Sets the ridges, the stretch, and whether t0 is transformed.
void straighten(Posterior& posterior, const CellSample& sample, const Crest& crest);

}  // namespace annuli::survey
