// Bonferroni's outlier test: the residuals that a sample of this size would rarely show at all.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "numerics/distributions.hpp"

namespace annuli::inference {

// The size that any of so many residuals exceeds in a share `false_alarms` of samples from the model. The residuals
// are Student's t on `df`, or standard normal.
inline double outlier_threshold(double observations, double false_alarms, double df = HUGE_VAL) {
  const double tail = false_alarms / 2 / observations;
  return -(std::isinf(df) ? normal_quantile(tail) : student_quantile(tail, df));
}

struct Outlier {
  std::size_t index;
  double residual;
};

// The indices below `count` whose residual is larger in size than the threshold: the worst first, and ties in order.
template <class ResidualOf>
std::vector<Outlier> outliers_beyond(double threshold, std::size_t count, ResidualOf residual_of) {
  std::vector<Outlier> outliers;
  for (std::size_t index = 0; index < count; ++index) {
    const double residual = residual_of(index);
    if (std::abs(residual) > threshold) outliers.push_back({index, residual});
  }
  std::stable_sort(outliers.begin(), outliers.end(),
                   [](const Outlier& a, const Outlier& b) { return std::abs(a.residual) > std::abs(b.residual); });
  return outliers;
}

}  // namespace annuli::inference
