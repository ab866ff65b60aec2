// The fish against the curve: points to draw, normal quantiles and likely outliers. Each list is bounded in size.
#pragma once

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

struct Outlier {
  std::uint32_t line;
  FishPoint fish;  // With the residual studentised, as if the fish were left out.
};

struct Diagnostics {
  std::vector<FishPoint> fish;  // Neighbours are merged when there are many.
  std::vector<QuantilePoint> quantiles;
  std::vector<Outlier> outliers;  // The worst first.
  std::size_t outlier_count = 0;
};

Diagnostics diagnose(const Fit& fit, const Covariance& covariance, const Data& data, const Sample& sample,
                     double sigma);

}  // namespace annuli::curve
