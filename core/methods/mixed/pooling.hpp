// Each stock's pooled parameters: their most probable values given its fish and the variation between all stocks.
//
// Maximum likelihood often puts a standard deviation between stocks too low, or at 0, and intervals that rest on it
// then miss the stocks that do differ. So a stock's covariance is its mean square error under the adjusted fit (see
// Problem::adjusted), much as in Morris & Tang (2011): its covariance there, plus the square of the move in its mode.
#pragma once

#include "methods/mixed/prediction.hpp"

namespace annuli::mixed {

struct PooledStock {
  Individual individual;
  // 1 less the variance of each pooled parameter over that from the stock's fish alone, both at the pooled curve and
  // with the population known. For one parameter alone it is the weight of the typical value in the pooled one.
  Eigen::Vector3d shrinkage = Eigen::Vector3d::Constant(kNone);
  double parameters_used = 0;  // The effective number that the stock's own fish determine, from 0 to 3.
  double largest_effect = 0;   // In standard deviations between stocks.
};

using Pooling = std::vector<PooledStock>;

// A covariance is NaN where either fit did not converge, or the typical curve has run off.
Pooling pooling_of(const Solution& solution);

}  // namespace annuli::mixed
