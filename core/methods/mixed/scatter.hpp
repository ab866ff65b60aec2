// Checks what the model of stocks assumes of their fish: one sigma, about a curve that holds at every age.
#pragma once

#include "methods/mixed/pooling.hpp"

namespace annuli::mixed {

// A mean square on the scale of the fit.
struct MeanSquare {
  double squares = 0;
  double df = 0;

  double value() const { return squares / df; }
};

// The root of the ratio of two mean squares, if it is above `least` and an F test leaves no doubt that it is above 1
// among so many `tests`; otherwise 0.
double clear_ratio(const MeanSquare& larger, const MeanSquare& smaller, double least, double tests = 1);

struct Scatter {
  // About the pooled curves: of the youngest and the oldest fifth of the fish, in whole cells, and of each stock.
  MeanSquare young;
  MeanSquare old;
  std::vector<MeanSquare> of_stocks;
  MeanSquare of_means;  // Of each cell's mean about its curve, times its fish.
  MeanSquare within;    // Of the fish about those means.
};

Scatter scatter_of(const Solution& solution, const Pooling& pooling);

struct OutlyingFish {
  std::size_t row;  // Of the sample.
  std::size_t stock;
  double fitted;  // In the user's units.
};

// The worst first. Where the scatter changes with age, a fish is judged by that of the fish nearest it in age.
std::vector<OutlyingFish> outlying_fish(const Sample& sample, const Solution& solution);

}  // namespace annuli::mixed
