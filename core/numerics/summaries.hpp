// Summaries of a list of numbers. Each is NaN when the list is too short for it.
#pragma once

#include <span>
#include <vector>

namespace annuli {

double mean_of(std::span<const double> values);
double sd_of(std::span<const double> values);

// R's default (type 7) quantile, of values in rising order. Infinite values are allowed.
double quantile_of_sorted(std::span<const double> sorted, double probability);

// `count` values from `from` to `to`, both included.
std::vector<double> evenly_spaced(double from, double to, int count);

// The indices of at most `most` of `count` items, evenly spread, for work that is too slow to do on all.
std::vector<std::size_t> thinned(std::size_t count, std::size_t most);

// Akaike weights, exp(-difference / 2) scaled to sum to 1. A criterion that is not finite has weight 0.
std::vector<double> akaike_weights(std::span<const double> criteria);

}  // namespace annuli
