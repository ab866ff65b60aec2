// Signs that a sample is not a simple random one. Each test is passed by at most a few in a hundred that are.
#pragma once

#include <optional>
#include <span>

#include "data/sample.hpp"

namespace annuli {

struct Stratification {
  double unaged;    // The fish that were only measured.
  bool from_catch;  // They are a trawl survey's length records.
  double width;     // Of the bins in which the fish seem to have been chosen for ageing.
};

// Whether the aged fish differ in length from the unaged ones, by Kuiper's (1960) two-sample test, or are of rarer
// lengths.
std::optional<Stratification> notice_stratification(const Sample& sample);

struct Truncation {
  bool is_minimum;
  double length;
  std::vector<double> ages;  // The whole ages whose fish pile up against it.
};

// Whether fish of several ages crowd against the shortest length, or else the longest, where a tail would thin out.
std::optional<Truncation> notice_truncation(const Sample& sample);

// By row, the parts of an estimate that is linear in the fish: it moves by leverage times residual for each.
struct Influences {
  std::vector<double> leverages;
  std::vector<double> residuals;  // All of one variance under the model. NaN for a row that is not fitted.
};

// The standard error of that estimate with the suspect's values as clusters, over that which the model gives. It is
// 1 unless the clusters add more than chance does; `tests` is the number of such questions asked of the sample.
double widening_by(const Column& suspect, const std::vector<double>& counts, const Influences& influences,
                   double tests);

}  // namespace annuli
