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

// A least-squares residual, in units of sigma, as if its observation were left out (Cook & Weisberg 1982). It is then
// Student's t on df - 1.
inline double externally_studentised(double residual, double leverage, double df) {
  // These keep it finite for an observation that alone fixes the fit, or alone makes the scatter.
  constexpr double kMostLeverage = 0.9;
  constexpr double kLeastShareOfScatter = 1e-3;
  const double internal = residual / std::sqrt(1 - std::min(leverage, kMostLeverage));
  return internal * std::sqrt((df - 1) / std::max(df - internal * internal, kLeastShareOfScatter * df));
}

struct Outlier {
  std::size_t index;
  double residual;
};

inline void sort_worst_first(std::vector<Outlier>& outliers) {
  std::stable_sort(outliers.begin(), outliers.end(),
                   [](const Outlier& a, const Outlier& b) { return std::abs(a.residual) > std::abs(b.residual); });
}

// The indices below `count` whose residual is larger in size than the threshold: the worst first, and ties in order.
template <class ResidualOf>
std::vector<Outlier> outliers_beyond(double threshold, std::size_t count, ResidualOf residual_of) {
  std::vector<Outlier> outliers;
  for (std::size_t index = 0; index < count; ++index) {
    const double residual = residual_of(index);
    if (std::abs(residual) > threshold) outliers.push_back({index, residual});
  }
  sort_worst_first(outliers);
  return outliers;
}

}  // namespace annuli::inference
