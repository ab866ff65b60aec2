// The fish against the curve: points to draw, normal quantiles and likely outliers.
#pragma once

#include "inference/outliers.hpp"
#include "methods/curve/quantity.hpp"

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

Diagnostics diagnose(const Fit& fit, const Covariance& covariance, const Data& data, const Sample& sample,
                     double sigma);

}  // namespace annuli::curve
