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

// Akaike weights, exp(-difference / 2) scaled to sum to 1. A criterion that is not finite has weight 0.
std::vector<double> akaike_weights(std::span<const double> criteria);

}  // namespace annuli
