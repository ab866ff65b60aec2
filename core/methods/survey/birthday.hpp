// When one fish was spawned, given its length, over the whole posterior of the growth parameters.
#pragma once

#include "methods/survey/model.hpp"
#include "numerics/sampler/marginal.hpp"

namespace annuli::survey {

struct Birthday {
  FishCell fish;
  std::vector<double> edges;  // Of spans of the year, which are short where the fish is likely to have been spawned.
  // The chance that it was spawned before each edge: in each draw, and over them all.
  std::vector<std::vector<double>> before_by_draw;
  std::vector<double> before;
};

// `peak` is any growth in the bulk of the posterior. The fish must have been caught after its year class began.
Birthday birthday_of(const Model& model, const FishCell& fish, const Growth& peak, std::span<const Growth> draws);

Marginal spawning_time(const Birthday& birthday, double level);
// Winters + time of capture - spawning time.
Marginal true_age(const Birthday& birthday, double level);

// The chance that the first was the older when caught. Both must come from the same draws.
double chance_older(const Birthday& first, const Birthday& second);

// The shortest and the longest fish of the youngest well-sampled age, where length says most about the spawning time.
std::vector<FishCell> telling_fish(const CellSample& sample);

}  // namespace annuli::survey
