#include "inference/meta_regression.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include "inference/wald.hpp"
#include "numerics/scalar_search.hpp"

namespace annuli::inference {
namespace {

// The regression in a basis where the estimates are independent, each with its own variance plus tau^2.
struct Decorrelated {
  Eigen::VectorXd estimates;
  Eigen::MatrixXd predictors;
  Eigen::VectorXd variances;
  double log_jacobian;
};

struct WeightedFit {
  MetaRegression regression;
  double squares;  // Of the weighted residuals.
  double score;    // The derivative of the log-likelihood by tau^2.
};

Eigen::MatrixXd inverse_root_of(const Eigen::MatrixXd& matrix) {
  Eigen::MatrixXd inverse = Eigen::MatrixXd::Identity(matrix.rows(), matrix.rows());
  Eigen::LLT<Eigen::MatrixXd>(matrix).matrixL().solveInPlace(inverse);
  return inverse;
}

// With weights w and residuals e, twice the log-likelihood is sum(log w) - log |X' W X| - sum(w e^2).
WeightedFit weighted_fit(const Decorrelated& data, double between_variance) {
  const Eigen::VectorXd weights = (data.variances.array() + between_variance).inverse();
  const Eigen::MatrixXd weighted = weights.asDiagonal() * data.predictors;
  const Eigen::MatrixXd root = inverse_root_of(weighted.transpose().lazyProduct(data.predictors));
  const Eigen::MatrixXd covariance = root.transpose().lazyProduct(root);
  const Eigen::MatrixXd influence = covariance.lazyProduct(weighted.transpose());
  const Eigen::VectorXd coefficients = influence * data.estimates;
  const Eigen::VectorXd residuals = data.estimates - data.predictors * coefficients;
  const Eigen::VectorXd scaled = weights.cwiseProduct(residuals);
  const double squares = scaled.dot(residuals);
  const double df = data.predictors.rows() - data.predictors.cols();
  const double log_likelihood =
      (weights.array().log().sum() - squares) / 2 + root.diagonal().array().log().sum() + data.log_jacobian;
  return {{coefficients, std::max(1.0, squares / df) * covariance, between_variance, log_likelihood, df},
          squares,
          (scaled.squaredNorm() - weights.sum() + influence.cwiseProduct(weighted.transpose()).sum()) / 2};
}

}  // namespace

Estimate MetaRegression::combination(const Eigen::VectorXd& weights, double level) const {
  return wald(weights.dot(coefficients), std::sqrt(weights.dot(covariance * weights)),
              student_critical_value(level, df));
}

double MetaRegression::p_of(const Estimate& estimate) const {
  return f_upper_tail(std::pow(estimate.value / estimate.se, 2), 1, df);
}

// The likelihood can have several peaks, so tau^2 is halved from above the highest, and each peak passed is refined.
MetaRegression meta_regression(const Eigen::VectorXd& estimates, const Eigen::MatrixXd& predictors,
                               const Eigen::MatrixXd& sampling, const Eigen::MatrixXd& between) {
  // A variance below 2^-kHalvings of the largest is rounding error.
  constexpr int kHalvings = 44;
  constexpr double kRelativeTolerance = 1e-10;
  const Eigen::MatrixXd root = inverse_root_of(between);
  const Eigen::MatrixXd half = root.lazyProduct(sampling);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(Eigen::MatrixXd(half.lazyProduct(root.transpose())));
  const Eigen::MatrixXd basis = solver.eigenvectors().transpose().lazyProduct(root);
  Decorrelated data{basis * estimates, basis.lazyProduct(predictors), Eigen::VectorXd::Zero(estimates.size()),
                    root.diagonal().array().log().sum()};
  // Beyond the unweighted sum of squares plus the largest variance, the score is negative.
  const double most = 2 * (weighted_fit(data, 1).squares + solver.eigenvalues().maxCoeff());
  data.variances = solver.eigenvalues().cwiseMax(std::ldexp(most, -kHalvings));

  const auto score = [&](double variance) { return weighted_fit(data, variance).score; };
  MetaRegression best = weighted_fit(data, 0).regression;
  Point above{most, score(most)};
  for (int halving = 1; halving <= kHalvings; ++halving) {
    const double variance = halving < kHalvings ? above.x / 2 : 0;
    const Point below{variance, score(variance)};
    if (below.value > 0 && above.value <= 0) {
      MetaRegression peak = weighted_fit(data, find_root(score, below, above, kRelativeTolerance * above.x)).regression;
      if (peak.log_likelihood > best.log_likelihood) best = std::move(peak);
    }
    above = below;
  }
  return best;
}

}  // namespace annuli::inference
