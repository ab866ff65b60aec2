// The covariance of a model's coordinates, and standard errors from it by the delta method.
#pragma once

#include <Eigen/Core>
#include <vector>

namespace annuli::inference {

struct Covariance {
  Eigen::MatrixXd matrix;
  // Unit columns: the directions along which the likelihood is flat. They have no part in `matrix`.
  Eigen::MatrixXd flat_directions;

  // Of a function with this gradient. Infinite if it changes along a flat direction, for it is then not identifiable.
  double standard_error(const Eigen::VectorXd& gradient) const;
};

// The inverse of the observed information in the coordinates that are `free`. The others get a variance of 0.
Covariance inverse_information(const Eigen::MatrixXd& information, const std::vector<bool>& free);

}  // namespace annuli::inference
