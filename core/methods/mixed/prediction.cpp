#include "methods/mixed/prediction.hpp"

#include "inference/wald.hpp"

namespace annuli::mixed {
namespace {

// The derivatives of the length in the three parameters. The first is the length itself.
Eigen::Vector3d length_slopes(ShapedCurve curve, const Eigen::Vector3d& parameters, double age, double unit) {
  const double rate = std::exp(parameters[kRate]);
  const double x = rate * (age - parameters[kLocation]);
  const ShareDerivatives share = curve.derivatives(x);
  return unit * std::exp(parameters[kLinf]) * Eigen::Vector3d(share[0], x * share[1], -rate * share[1]);
}

double shape_variance(const Solution& solution) {
  return solution.covariance(solution.problem->shape_index(), solution.problem->shape_index());
}

}  // namespace

double length_at(ShapedCurve curve, const Eigen::Vector3d& parameters, double age) {
  return std::exp(parameters[kLinf]) * curve.share(std::exp(parameters[kRate]) * (age - parameters[kLocation]));
}

Predictor::Predictor(const Solution& solution, double critical_value)
    : solution_(&solution),
      critical_value_(critical_value),
      spread_(spread_of(*solution.problem, solution.unknowns)),
      solver_(solution.curve(), spread_, solution.problem->model.correlated) {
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
  if (problem.has_shape()) allow_for_shape(fish, known, one);
  return one;
}

// The shape moves the mode by the fish's covariance times the change in its score.
void Predictor::allow_for_shape(std::size_t fish, const Conditional& known, Individual& one) const {
  const Problem& problem = *solution_->problem;
  const auto score = [&](double step) {
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (const Capture& capture : problem.captures_of(problem.histories[problem.history_of_fish[fish]])) {
      const Eigen::Vector3d slopes = length_slopes(solver_.curve().moved(step), one.parameters, capture.age, 1);
      sum += (capture.length - slopes[kLinf]) / spread_.variance * slopes;
    }
    return sum;
  };
  const Eigen::Vector3d move = known.covariance * (score(kShapeStep) - score(-kShapeStep)) / (2 * kShapeStep);
  const Eigen::Vector3d through_population =
      known.sensitivity.leftCols<3>() * typical_individual(problem.row_of(fish)).with_shape +
      known.sensitivity.rightCols<6>() * with_spread_.block<6, 1>(0, problem.shape_index());
  one.with_shape = through_population + shape_variance(*solution_) * move;
  one.covariance += one.with_shape * move.transpose() + move * through_population.transpose();
}

Individual Predictor::typical_individual(DesignRow row) const {
  Individual one{typical(row, solution_->unknowns), typical_covariance(*solution_, row)};
  if (!solution_->problem->has_shape()) return one;
  for (const Entry& entry : row) {
    one.with_shape[entry.parameter] +=
        entry.value * solution_->covariance(entry.coefficient, solution_->problem->shape_index());
  }
  return one;
}

PredictedLength Predictor::length(const Individual& individual, double age) const {
  const ShapedCurve curve = solver_.curve();
  const double unit = solution_->problem->tagged->units.length;
  const Eigen::Vector3d slope = length_slopes(curve, individual.parameters, age, unit);
  const double length = slope[kLinf];
  double variance = slope.dot(individual.covariance * slope);
  if (has_shape(curve.form)) {
    const auto beside = [&](double step) { return length_at(curve.moved(step), individual.parameters, age); };
    const double by_shape = unit * (beside(kShapeStep) - beside(-kShapeStep)) / (2 * kShapeStep);
    variance += by_shape * (2 * slope.dot(individual.with_shape) + by_shape * shape_variance(*solution_));
  }
  variance = std::max(variance, 0.0);
  const double se = std::sqrt(variance);
  const double measured = critical_value_ * std::sqrt(variance + spread_.variance * unit * unit);
  return {inference::wald(length, se, critical_value_), length - measured, length + measured};
}

}  // namespace annuli::mixed
