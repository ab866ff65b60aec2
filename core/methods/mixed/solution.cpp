#include "methods/mixed/solution.hpp"

#include "data/estimate.hpp"
#include "inference/wald.hpp"

namespace annuli::mixed {
namespace {

// Maximum likelihood divides the squares between m stocks by m, where m less the coefficients would be unbiased. This
// makes up for that in the errors of the coefficients, which is exact for a balanced linear model.
void allow_for_few_stocks(const Problem& problem, Eigen::MatrixXd& covariance) {
  const auto stocks = static_cast<double>(problem.tagged->fish.size());
  for (Eigen::Index k = 0; k < problem.coefficients(); ++k) {
    const int parameter = problem.design->coefficients[k].parameter;
    if (!problem.model.random[parameter]) continue;
    const double factor = std::sqrt(stocks / (stocks - problem.design->coefficients_of(parameter)));
    covariance.row(k) *= factor;
    covariance.col(k) *= factor;
  }
}

}  // namespace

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
  if (covariance && shared->tagged->are_stocks() && !shared->adjusted) allow_for_few_stocks(*shared, *covariance);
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

double degrees_of_freedom(const Design& design) {
  return static_cast<double>(design.patterns.of_fish.size()) -
         std::max({design.coefficients_of(kLinf), design.coefficients_of(kRate), design.coefficients_of(kLocation)});
}

double critical_value_of(const Problem& problem, double level) {
  return inference::student_critical_value(level, std::max(degrees_of_freedom(*problem.design), 1.0));
}

double critical_value_within(const Problem& problem, double level) {
  const double df = problem.tagged->lengths() - static_cast<double>(problem.coefficients());
  return inference::student_critical_value(level, std::max(df, 1.0));
}

}  // namespace annuli::mixed
