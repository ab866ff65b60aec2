// Tests of a smaller model against a larger one in which it is nested.
#pragma once

#include <Eigen/Core>

namespace annuli::inference {

struct HypothesisTest {
  double statistic;
  double p;
};

// `deviance` is twice the gain in log-likelihood, and `df` the number of parameters added.
HypothesisTest likelihood_ratio_test(double deviance, double df);

// The extra-sum-of-squares F test. `relative_gain` is the fall in RSS as a share of the larger model's RSS.
HypothesisTest f_test(double relative_gain, double df, double residual_df);

// Whether all these contrasts are 0, as an F statistic. With a covariance from C clusters, `residual_df` is C - 1. Both
// numbers are NaN if the covariance is singular.
HypothesisTest wald_test(const Eigen::VectorXd& contrasts, const Eigen::MatrixXd& covariance, double residual_df);

struct AdjustedTest : HypothesisTest {
  double df1;
  double df2;
};

// A deviance under a sampling design, given the sum of its contrasts' design effects and of their squares. This is
// Rao & Scott's (1984) second-order correction, as an F statistic (Thomas & Rao 1987).
AdjustedTest rao_scott_test(double deviance, double effects, double squared_effects, double design_df);

}  // namespace annuli::inference
