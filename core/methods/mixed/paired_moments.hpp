// The correlation of two quantities, gathered one pair at a time.
#pragma once

#include <algorithm>
#include <cmath>

#include "data/estimate.hpp"
#include "data/moments.hpp"

namespace annuli::mixed {

// Values that agree to a millionth count as constant.
inline constexpr double kLeastRelativeVariance = 1e-12;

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

  // Pearson's; NaN for fewer than three pairs, or where one of the two is all but constant.
  double correlation() const {
    const auto varies = [](const Moments& moments) {
      return moments.squares > kLeastRelativeVariance * moments.weight * moments.mean * moments.mean;
    };
    if (first.weight < 3 || !varies(first) || !varies(second)) return kNone;
    return std::clamp(products / std::sqrt(first.squares * second.squares), -1.0, 1.0);
  }
};

}  // namespace annuli::mixed
