// Regresses estimates on predictors, where the estimates have a known covariance and the true values scatter about the
// line (random-effects meta-regression):
//
//   estimates ~ Normal(predictors * coefficients, sampling + tau^2 between)
//
// tau^2 is estimated by restricted maximum likelihood (REML), so the estimates are the replicates, however many
// observations lie behind each.
#pragma once

#include <Eigen/Core>

#include "data/estimate.hpp"

namespace annuli::inference {

struct MetaRegression {
  Eigen::VectorXd coefficients;
  // Scaled by the weighted residual mean square where that is above 1 (Knapp & Hartung's adjustment, truncated).
  Eigen::MatrixXd covariance;
  double between_variance;  // tau^2. It may be exactly 0.
  double log_likelihood;    // Restricted, less a constant. It compares fits with the same predictors.
  double df;

  // A weighted sum of the coefficients, with its interval from Student's t.
  Estimate combination(const Eigen::VectorXd& weights, double level) const;
  // Two-sided, against 0.
  double p_of(const Estimate& estimate) const;
};

// `predictors` has more rows than columns, and full rank. `sampling` may be singular, but `between` may not.
MetaRegression meta_regression(const Eigen::VectorXd& estimates, const Eigen::MatrixXd& predictors,
                               const Eigen::MatrixXd& sampling, const Eigen::MatrixXd& between);

}  // namespace annuli::inference
