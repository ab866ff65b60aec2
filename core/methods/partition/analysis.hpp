// What the posterior says of length at each age, and of the split between individuals and luck.
#pragma once

#include "data/estimate.hpp"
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
  std::array<Estimate, kTerms.size()> term_shares;  // Of the whole variance, for the terms that the model has.
};

// Posterior means, in the years that this cell's fish lived through.
struct FittedCell {
  double year;
  const AgeCell* observed;
  double mean = 0;
  double variance = 0;
};

// The ages at which the model misses the fish by more than chance, and by enough to matter.
struct Misfit {
  std::vector<int> means;
  std::vector<int> spreads;
  std::vector<int> skews;  // Only under the mixture, which fits them.

  bool any() const { return !means.empty() || !spreads.empty() || !skews.empty(); }
};

// An estimated one of kTerms, at the sampled age where its share of the variance is least certain.
struct TermShare {
  Name name;
  int age;
  Estimate share;  // With its 95 % interval, whatever the level.
};

// How far the data tell the two sources apart, by the width of the share's 95 % interval. It is never clear under a
// misfit or without an asymptote, and it is assumed where one source is fixed at 0.
enum class Separation { kClear, kPartial, kNone, kAssumed };

struct Analysis {
  std::vector<FittedAge> ages;  // From 1 to past the oldest.
  std::vector<FittedCell> cells;
  std::vector<double> shares;  // In each draw: the share of variance due to individuals, averaged over the fish.
  Misfit misfit;
  Estimate asymptote;  // With its 95 % interval, whatever the level.
  bool lacks_asymptote = false;
  Separation separation;
  std::vector<TermShare> terms;
};

Analysis analyse(const Cells& cells, const std::vector<Parameters>& draws, const Options& options);

// A convention: a share is clear when its interval spans less than a quarter of its range.
inline constexpr double kClearWidth = 0.25;

// A posterior that shares more than this of its area with its prior has learnt little from the data.
inline constexpr double kOverlapOfPriorAlone = 0.65;

}  // namespace annuli::partition
