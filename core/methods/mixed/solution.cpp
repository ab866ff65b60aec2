#include "methods/mixed/solution.hpp"

#include "data/estimate.hpp"
#include "inference/wald.hpp"

namespace annuli::mixed {

Solution solve_from(Problem problem, const Eigen::VectorXd& start) {
  // Small, for the start is already near the optimum.
  constexpr double kFirstRadius = 0.1;
  constexpr int kRidgeGrowth = 10;
  const auto shared = std::make_shared<const Problem>(std::move(problem));
  Likelihood likelihood(*shared);
  const Descent descent = likelihood.maximise(start, {.radius = kFirstRadius});
  const Eigen::Index size = shared->size();
  std::optional<Eigen::MatrixXd> covariance;
  // Where the likelihood is flat the Hessian may be slightly indefinite, so the ridge grows until it can be inverted.
  for (double ridge = kRidge; descent.converged && !covariance && ridge < 1; ridge *= kRidgeGrowth) {
    covariance =
        solve_positive(descent.end.hessian + ridge * metric_of(*shared), Eigen::MatrixXd::Identity(size, size));
  }
  return {shared,
          std::move(likelihood),
          descent.end.point,
          descent.end.value,
          covariance.has_value(),
          covariance.value_or(Eigen::MatrixXd::Constant(size, size, kNone))};
}

Eigen::Matrix3d typical_covariance(const Solution& solution, DesignRow row) {
  Eigen::Matrix3d covariance = Eigen::Matrix3d::Zero();
  for (const Entry& a : row) {
    for (const Entry& b : row) {
      covariance(a.parameter, b.parameter) += a.value * b.value * solution.covariance(a.coefficient, b.coefficient);
    }
  }
  return covariance;
}

double critical_value_of(const Problem& problem, double level) {
  std::array<double, 3> counts{};
  for (const Coefficient& coefficient : problem.design->coefficients) ++counts[coefficient.parameter];
  const double df = static_cast<double>(problem.tagged->fish.size()) - *std::max_element(counts.begin(), counts.end());
  return inference::student_critical_value(level, std::max(df, 1.0));
}

}  // namespace annuli::mixed
