// A model at its optimum, with the uncertainty of its unknowns.
#pragma once

#include "inference/ranking.hpp"
#include "methods/mixed/likelihood.hpp"

namespace annuli::mixed {

struct Solution {
  std::shared_ptr<const Problem> problem;
  Likelihood likelihood;  // It holds each history's mode.
  Eigen::VectorXd unknowns;
  double value;  // Of the objective.
  bool converged;
  Eigen::MatrixXd covariance;  // Of the unknowns; NaN where the fit did not end at a maximum.

  const Eigen::Vector3d& mode(std::size_t fish) const { return likelihood.modes()[problem->history_of_fish[fish]]; }
  ShapedCurve curve() const { return curve_of(*problem, unknowns); }
  double aic() const { return inference::aic(likelihood.log_likelihood(), problem->size()); }
};

// Finds the local optimum nearest to `start`, and the covariance there.
Solution solve_from(Problem problem, const Eigen::VectorXd& start);

// The covariance of a typical fish's three parameters.
Eigen::Matrix3d typical_covariance(const Solution& solution, DesignRow row);

// The tagged fish or the stocks, from which the variances are estimated, less the most coefficients of one parameter.
double degrees_of_freedom(const Design& design);

// The number of standard errors either side of an estimate that an interval spans: Student's t on those.
double critical_value_of(const Problem& problem, double level);

// The same on the fish of all stocks, for what is learnt within them.
double critical_value_within(const Problem& problem, double level);

}  // namespace annuli::mixed
