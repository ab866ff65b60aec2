#pragma once

namespace annuli {

// The weight, mean and sum of squares of one cell, by West's (1979) update, which does not cancel.
struct Moments {
  double weight = 0;
  double mean = 0;
  double squares = 0;  // About the mean.

  void add(double value, double value_weight = 1) {
    weight += value_weight;
    const double offset = value - mean;
    mean += offset * (value_weight / weight);
    squares += value_weight * offset * (value - mean);
  }
};

}  // namespace annuli
