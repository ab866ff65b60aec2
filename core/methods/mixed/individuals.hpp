// Summaries of the fitted fish, taken over all of them however few are listed.
#pragma once

#include "inference/outliers.hpp"
#include "methods/mixed/groups.hpp"
#include "methods/mixed/paired_moments.hpp"
#include "methods/mixed/prediction.hpp"

namespace annuli::mixed {

// For each group, the fitted Linf with K, Linf with the location, and K with the location, as the paper correlates
// them.
std::vector<std::array<PairedMoments, 3>> fitted_pairs(const Solution& solution, const Groups& groups);

struct Histogram {
  double from;
  double width;
  std::vector<std::vector<std::size_t>> counts;  // By group, then bin.
};

// Of the fitted Linf in the user's units, on bins with round edges.
Histogram asymptote_histogram(const Solution& solution, const Groups& groups);

// Outlying fish, the most extreme first, at a threshold that one sample in a thousand from the model would pass. The
// statistic is the squared standardised residuals plus the squared standardised random effects, near chi-squared.
std::vector<inference::Outlier> unusual_fish(const Solution& solution);

// The captures at ages before their fish's Richards curve begins.
std::size_t lengths_cut_off(const Solution& solution);

// What two curves say of the same fish, in the user's units.
struct FishComparison {
  double asymptote;
  double other_asymptote;
  double age;  // One usual interval after the fish's last capture.
  double length;
  double other_length;
};
std::vector<FishComparison> compare_fish(const Solution& solution, const Solution& other);

}  // namespace annuli::mixed
