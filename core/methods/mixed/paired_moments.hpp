// The correlation of two quantities, gathered one pair at a time.
#pragma once

#include <algorithm>
#include <cmath>

#include "data/estimate.hpp"
#include "data/moments.hpp"

namespace annuli::mixed {

struct PairedMoments {
  Moments first;
  Moments second;
  double products = 0;

  void add(double a, double b) {
    const double offset = a - first.mean;
    first.add(a);
    second.add(b);
    products += offset * (b - second.mean);
  }

  // Pearson's; NaN for fewer than three pairs, or where one of the two all but stands still.
  double correlation() const {
    const auto varies = [](const Moments& moments) {
      return moments.squares > 1e-12 * moments.weight * moments.mean * moments.mean;
    };
    if (first.weight < 3 || !varies(first) || !varies(second)) return kNone;
    return std::clamp(products / std::sqrt(first.squares * second.squares), -1.0, 1.0);
  }
};

}  // namespace annuli::mixed
