#include "inference/covariance.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "numerics/trust_region.hpp"

namespace annuli::inference {

double Covariance::standard_error(const Eigen::VectorXd& gradient) const {
  // A flat direction is known only as well as the search has converged, so a slight part along it counts as none.
  constexpr double kLeastCosine = 1e-3;
  for (Eigen::Index k = 0; k < flat_directions.cols(); ++k) {
    if (std::abs(flat_directions.col(k).dot(gradient)) > kLeastCosine * gradient.norm()) return HUGE_VAL;
  }
  return std::sqrt(gradient.dot(matrix * gradient));
}

// By eigenvalues. One below kRidge means a standard error of over 100 in coordinates where 1 is large: it is flat.
Covariance inverse_information(const Eigen::MatrixXd& information, const std::vector<bool>& free) {
  const Eigen::Index size = information.rows();
  Eigen::VectorXd is_free(size);
  for (Eigen::Index k = 0; k < size; ++k) is_free[k] = free[k];
  Eigen::MatrixXd reduced = is_free.asDiagonal() * information * is_free.asDiagonal();
  reduced.diagonal() += Eigen::VectorXd::Ones(size) - is_free;

  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(reduced);
  const Eigen::Index flat = (solver.eigenvalues().array() < kRidge).count();
  Covariance covariance{Eigen::MatrixXd::Zero(size, size), solver.eigenvectors().leftCols(flat)};
  for (Eigen::Index k = flat; k < size; ++k) {
    const Eigen::VectorXd axis = solver.eigenvectors().col(k).cwiseProduct(is_free);
    covariance.matrix += (axis / solver.eigenvalues()[k]).lazyProduct(axis.transpose());
  }
  return covariance;
}

}  // namespace annuli::inference
