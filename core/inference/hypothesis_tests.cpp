#include "inference/hypothesis_tests.hpp"

#include <algorithm>

#include "data/estimate.hpp"
#include "numerics/distributions.hpp"
#include "numerics/trust_region.hpp"

namespace annuli::inference {

HypothesisTest likelihood_ratio_test(double deviance, double df) {
  // A search's tolerance can leave the larger model a hair below the smaller.
  const double statistic = std::max(0.0, deviance);
  return {statistic, chi_squared_upper_tail(statistic, df)};
}

HypothesisTest f_test(double relative_gain, double df, double residual_df) {
  const double f = relative_gain * residual_df / df;
  return {f, f_upper_tail(f, df, residual_df)};
}

HypothesisTest wald_test(const Eigen::VectorXd& contrasts, const Eigen::MatrixXd& covariance, double residual_df) {
  const auto solved = solve_positive(covariance, contrasts);
  if (!solved) return {kNone, kNone};
  const double f = contrasts.dot(solved->col(0)) / contrasts.size();
  return {f, f_upper_tail(f, contrasts.size(), residual_df)};
}

AdjustedTest rao_scott_test(double deviance, double effects, double squared_effects, double design_df) {
  const double statistic = deviance / effects;
  const double df1 = effects * effects / squared_effects;
  return {{statistic, f_upper_tail(statistic, df1, df1 * design_df)}, df1, df1 * design_df};
}

}  // namespace annuli::inference
