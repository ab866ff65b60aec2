// From a sample and a model to a posterior that is ready to sample.
//
//   const Tuning tuning = tune(survey, model);
//   const Posterior posterior = posterior_of(survey, model, tuning);
//   const Chain chain = run_chain(posterior, tuning.mode, options, random);
#pragma once

#include "methods/survey/priors.hpp"
#include "methods/survey/resolution.hpp"
#include "methods/survey/ridges.hpp"

namespace annuli::survey {

struct Survey {
  CellSample sample;
  std::vector<Block> blocks;
  UserPriors priors;
};

struct Tuning {
  Mode mode;
  std::vector<Resolution> resolutions;  // By block.
  double middle_of_ts = 0.5;
  Crest crest;
};

// Finds the peak and the resolutions, each in the light of the other. Refuses priors that rule out the data.
Tuning tune(const Survey& survey, const Model& model);

Posterior posterior_of(const Survey& survey, const Model& model, const Tuning& tuning);

// The growth in at most `most` draws, evenly spread.
std::vector<Growth> growth_in(const Model& model, const Draws& draws, std::size_t most);

}  // namespace annuli::survey
