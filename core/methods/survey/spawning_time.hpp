// When one fish was spawned, given its length, over the whole posterior of the growth parameters.
#pragma once

#include "methods/survey/model.hpp"
#include "numerics/sampler/marginal.hpp"

namespace annuli::survey {

struct SpawningPosterior {
  FishCell fish;
  std::vector<double> edges;  // Of spans of the year, which are short where the fish is likely to have been spawned.
  // The distribution function of the spawning time at each edge: in each draw, and averaged over the draws.
  std::vector<std::vector<double>> cdf_by_draw;
  std::vector<double> cdf;
};

// `at_mode` may be any growth in the bulk of the posterior. The fish must have been caught after its year class began.
SpawningPosterior spawning_posterior(const Model& model, const FishCell& fish, const Growth& at_mode,
                                     std::span<const Growth> draws);

Marginal spawning_time(const SpawningPosterior& posterior, double level);
// Winters + time of capture - spawning time.
Marginal true_age(const SpawningPosterior& posterior, double level);

// The chance that the first was the older when caught. Both must come from the same draws.
double chance_older(const SpawningPosterior& first, const SpawningPosterior& second);

// The shortest and the longest fish of the youngest well-sampled age, where length says most about the spawning time.
std::vector<FishCell> example_fish(const CellSample& sample);

}  // namespace annuli::survey
