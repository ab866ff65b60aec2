#include "methods/mixed/prediction.hpp"

#include "inference/wald.hpp"

namespace annuli::mixed {

double length_at(const StandardCurve* curve, const Eigen::Vector3d& parameters, double age) {
  return std::exp(parameters[kLinf]) * curve->share(std::exp(parameters[kRate]) * (age - parameters[kLocation]));
}

Predictor::Predictor(const Solution& solution, double critical_value)
    : solution_(&solution),
      critical_value_(critical_value),
      spread_(spread_of(*solution.problem, solution.unknowns)),
      solver_(solution.problem->model.curve, spread_, solution.problem->model.correlated) {
  const Eigen::MatrixXd slopes = relative_covariance_slopes(*solution.problem, solution.unknowns);
  with_spread_ = slopes.lazyProduct(solution.covariance.bottomRows(slopes.cols()));
  of_spread_ = with_spread_.rightCols(slopes.cols()).lazyProduct(slopes.transpose());
}

Individual Predictor::individual(std::size_t fish) {
  const Problem& problem = *solution_->problem;
  const DesignRow row = problem.row_of(fish);
  Individual one{solution_->mode(fish), Eigen::Matrix3d::Constant(kNone)};
  Eigen::Vector3d again = one.parameters;
  const History& history = problem.histories[problem.history_of_fish[fish]];
  const Eigen::Vector3d centre = typical(row, solution_->unknowns);
  if (!solver_.solve(problem.captures_of(history), centre, again)) return one;
  if (solver_.determinant_ratio() < kLeastDeterminantRatio) solver_.linearise(centre, again);

  Eigen::Matrix<double, 9, 9> population = Eigen::Matrix<double, 9, 9>::Zero();
  population.topLeftCorner<3, 3>() = typical_covariance(*solution_, row);
  for (const Entry& entry : row) {
    population.block<6, 1>(3, entry.parameter) += entry.value * with_spread_.block<6, 1>(0, entry.coefficient);
  }
  population.topRightCorner<3, 6>() = population.bottomLeftCorner<6, 3>().transpose();
  population.bottomRightCorner<6, 6>() = of_spread_;
  const Conditional known = solver_.conditional();
  const Eigen::Matrix<double, 3, 9> half = known.sensitivity.lazyProduct(population);
  one.covariance = known.covariance + half.lazyProduct(known.sensitivity.transpose());
  return one;
}

PredictedLength Predictor::length(const Individual& individual, double age) const {
  const Eigen::Vector3d& parameters = individual.parameters;
  const double rate = std::exp(parameters[kRate]);
  const double x = rate * (age - parameters[kLocation]);
  const ShareDerivatives shape = solution_->problem->model.curve->derivatives(x);
  const double unit = solution_->problem->tagged->units.length;
  const Eigen::Vector3d slope =
      unit * std::exp(parameters[kLinf]) * Eigen::Vector3d(shape[0], x * shape[1], -rate * shape[1]);
  const double length = slope[kLinf];
  const double variance = std::max(slope.dot(individual.covariance * slope), 0.0);
  const double se = std::sqrt(variance);
  const double measured = critical_value_ * std::sqrt(variance + spread_.variance * unit * unit);
  return {inference::wald(length, se, critical_value_), length - measured, length + measured};
}

}  // namespace annuli::mixed
