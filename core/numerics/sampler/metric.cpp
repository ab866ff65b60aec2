#include "numerics/sampler/metric.hpp"

#include <Eigen/Eigenvalues>

namespace annuli {
namespace {

using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// The matrix's eigenvectors, each stretched by a function of its eigenvalue.
template <class Stretch>
Metric stretched_axes(const Eigen::MatrixXd& symmetric, Stretch stretch) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(symmetric);
  Metric metric{static_cast<std::size_t>(symmetric.rows()), {}};
  for (Eigen::Index i = 0; i < symmetric.rows(); ++i) {
    for (Eigen::Index j = 0; j < symmetric.rows(); ++j) {
      metric.root.push_back(solver.eigenvectors()(i, j) * stretch(std::abs(solver.eigenvalues()[j])));
    }
  }
  return metric;
}

}  // namespace

Metric metric_from_curvature(std::span<const double> curvature, std::size_t size, double widest) {
  Eigen::MatrixXd matrix = Eigen::Map<const ByRows>(curvature.data(), size, size);
  if (!matrix.allFinite()) matrix.setIdentity();
  return stretched_axes(matrix, [widest](double value) { return std::min(1 / std::sqrt(value), widest); });
}

Metric adapted(const Metric& metric, std::span<const double> points) {
  const std::size_t size = metric.size;
  const std::size_t count = points.size() / size;
  const Eigen::Map<const ByRows> root(metric.root.data(), size, size);
  ByRows centred = Eigen::Map<const ByRows>(points.data(), count, size);
  centred.rowwise() -= centred.colwise().mean().eval();

  const double old_weight = 5.0 + 2.0 * size;  // As so many draws.
  const Eigen::MatrixXd covariance =
      (centred.transpose().lazyProduct(centred) + old_weight * root.lazyProduct(root.transpose())) /
      (count + old_weight);
  if (!covariance.allFinite()) return metric;
  return stretched_axes(covariance, [](double value) { return std::sqrt(value); });
}

}  // namespace annuli
