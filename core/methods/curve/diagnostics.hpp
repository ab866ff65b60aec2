// The fish against the curve: points to draw, normal quantiles and likely outliers.
#pragma once

#include "data/merged_points.hpp"
#include "inference/outliers.hpp"
#include "methods/curve/quantity.hpp"
#include "methods/curve/scatter.hpp"

namespace annuli::curve {

struct FishPoint {
  std::size_t group;
  double age;
  double length;
  double count;
  double fitted;
  double residual;  // In units of sigma; for a mean, of its standard error.
};

struct QuantilePoint {
  double expected;
  double residual;
};

struct Diagnostics {
  std::vector<FishPoint> fish;  // Neighbours are merged when there are many.
  std::vector<QuantilePoint> quantiles;
  // Rows of the sample, the worst first. Each residual is studentised, as if its fish were left out.
  std::vector<inference::Outlier> outliers;
};

inline std::size_t most_points(bool brief) {
  constexpr std::size_t kMostBriefPoints = 80;
  return brief ? kMostBriefPoints : kMostPlottedPoints;
}

// A brief analysis has no quantiles.
Diagnostics diagnose(const Fit& fit, const Covariance& covariance, const Data& data, const Sample& sample,
                     const Scatter& scatter, bool brief);

}  // namespace annuli::curve
