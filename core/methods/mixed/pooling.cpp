#include "methods/mixed/pooling.hpp"

namespace annuli::mixed {
namespace {

Solution adjusted_solution(const Solution& solution) {
  // On the scale of the fit. The adjusted likelihood is 0 where a standard deviation is.
  constexpr double kLeastStart = 0.03;
  Problem problem = *solution.problem;
  problem.adjusted = true;
  Spread spread = spread_of(problem, solution.unknowns);
  for (int k = 0; k < 3; ++k) {
    spread.factor(k, k) = std::copysign(std::max(std::abs(spread.factor(k, k)), kLeastStart), spread.factor(k, k));
  }
  return solve_from(problem, unknowns_of(problem, solution.unknowns, spread));
}

// 1 over the variance of one parameter, with the other random ones estimated too. It is 0 for a stock with too few
// ages.
double precision_alone(Eigen::Matrix3d information, int parameter, const std::array<bool, 3>& random) {
  // A pivot below this share of the trace is rounding error.
  constexpr double kLeastPivotShare = 1e-12;
  const double least = kLeastPivotShare * information.trace();
  for (int k = 0; k < 3; ++k) {
    if (k == parameter || !random[k] || !(information(k, k) > least)) continue;
    const Eigen::Vector3d column = information.col(k);
    information -= column * column.transpose() / column[k];
  }
  return std::max(information(parameter, parameter), 0.0);
}

}  // namespace

Pooling pooling_of(const Solution& solution) {
  const Problem& problem = *solution.problem;
  const Solution adjusted = solution.converged ? adjusted_solution(solution) : solution;
  Predictor predictor(adjusted, 0);
  const Spread spread = spread_of(problem, solution.unknowns);
  FishSolver solver({problem.model.curve}, spread, problem.model.correlated);
  Pooling pooling;
  for (std::size_t index = 0; index < problem.tagged->fish.size(); ++index) {
    Eigen::Vector3d mode = solution.mode(index);
    PooledStock& stock = pooling.emplace_back(PooledStock{{mode, Eigen::Matrix3d::Constant(kNone)}});
    const Eigen::Vector3d centre = typical(problem.row_of(index), solution.unknowns);
    if (adjusted.converged && range_violation(*problem.tagged, centre).isZero(0)) {
      const Individual wider = predictor.individual(index);
      const Eigen::Vector3d move = wider.parameters - mode;
      stock.individual.covariance = wider.covariance + move * move.transpose();
    }
    if (!solver.solve(problem.tagged->captures_of(problem.tagged->fish[index]), centre, mode)) continue;
    const auto [effects, of_effects] = solver.standardised();
    const Eigen::Matrix3d known = spread.factor * of_effects * spread.factor.transpose();
    const Eigen::Matrix3d information = solver.gauss_newton() / spread.variance;
    for (int k = 0; k < 3; ++k) {
      stock.shrinkage[k] =
          std::clamp(1 - known(k, k) * precision_alone(information, k, problem.model.random), 0.0, 1.0);
    }
    stock.parameters_used = 3 - of_effects.trace();
    stock.largest_effect = effects.cwiseAbs().maxCoeff();
  }
  return pooling;
}

}  // namespace annuli::mixed
