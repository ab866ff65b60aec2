// Summaries of a list of numbers. Each is NaN when the list is too short for it.
#pragma once

#include <span>
#include <vector>

namespace annuli {

double mean_of(std::span<const double> values);
double sd_of(std::span<const double> values);

// The value with `rank` others below it, which must exist. This and the next two reorder the values.
double order_statistic(std::span<double> values, std::size_t rank);

// Of an even number of values, the higher of the middle two.
inline double upper_median(std::span<double> values) { return order_statistic(values, values.size() / 2); }

// R's default quantile, type 7 of Hyndman & Fan (1996), by selection. Infinite values are allowed.
double quantile(std::span<double> values, double probability);

// `count` values from `from` to `to`, both included.
std::vector<double> evenly_spaced(double from, double to, int count);

// The indices of at most `most` of `count` items, evenly spread, for work that is too slow to do on all.
std::vector<std::size_t> thinned(std::size_t count, std::size_t most);

}  // namespace annuli
