// What the posterior says of length at each age, and of the split between individuals and luck.
#pragma once

#include "data/estimate.hpp"
#include "data/messages.hpp"
#include "methods/partition/cells.hpp"

namespace annuli::partition {

struct FittedAge {
  int age;
  ObservedAge observed;
  Estimate mean;  // These four are of fish that live through usual years.
  Estimate sd;
  Estimate skewness;
  Estimate share;
  Moments cell_means;  // These two are fitted to the years that the sampled fish lived through.
  Moments cell_variances;
};

// Posterior means, in the years that this cell's fish lived through.
struct FittedCell {
  double year;
  const AgeCell* observed;
  double mean = 0;
  double variance = 0;
};

// How far the data tell the two sources apart, by the width of the share's 95 % interval. It is assumed where one
// source is fixed at 0.
enum class Separation { kClear, kPartial, kNone, kAssumed };

struct Analysis {
  std::vector<FittedAge> ages;  // From 1 to past the oldest.
  std::vector<FittedCell> cells;
  std::vector<double> shares;  // In each draw: the share of variance due to individuals, averaged over the fish.
  Separation separation;
};

Analysis analyse(const Cells& cells, const std::vector<Parameters>& draws, const Options& options);

// `psi_overlap` is the area under both psi's posterior and its prior.
Warnings warnings_about(const Analysis& analysis, const Options& options, double psi_overlap);

}  // namespace annuli::partition
