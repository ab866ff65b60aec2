#include "numerics/sampler/metric.hpp"

#include <Eigen/Eigenvalues>

namespace annuli {
namespace {

using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// R = V diag(scale(|eigenvalue|)), where the columns of V are the matrix's eigenvectors.
template <class Scale>
Metric scaled_eigenvectors(const Eigen::MatrixXd& symmetric, Scale scale) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(symmetric);
  Metric metric{static_cast<std::size_t>(symmetric.rows()), {}};
  for (Eigen::Index i = 0; i < symmetric.rows(); ++i) {
    for (Eigen::Index j = 0; j < symmetric.rows(); ++j) {
      metric.root.push_back(solver.eigenvectors()(i, j) * scale(std::abs(solver.eigenvalues()[j])));
    }
  }
  return metric;
}

}  // namespace

Metric metric_from_curvature(std::span<const double> curvature, std::size_t size, double largest_sd) {
  Eigen::MatrixXd matrix = Eigen::Map<const ByRows>(curvature.data(), size, size);
  if (!matrix.allFinite()) matrix.setIdentity();
  return scaled_eigenvectors(matrix, [largest_sd](double value) { return std::min(1 / std::sqrt(value), largest_sd); });
}

Metric adapted_metric(const Metric& metric, std::span<const double> points) {
  const std::size_t size = metric.size;
  const std::size_t count = points.size() / size;
  const Eigen::Map<const ByRows> root(metric.root.data(), size, size);
  ByRows centred = Eigen::Map<const ByRows>(points.data(), count, size);
  centred.rowwise() -= centred.colwise().mean().eval();

  // The old metric counts as this many draws: more in more dimensions, where a sample covariance is noisier. A larger
  // weight is steadier, but slower to correct a poor first metric.
  constexpr double kBaseWeight = 5.0;
  constexpr double kWeightPerDimension = 2.0;
  const double old_weight = kBaseWeight + kWeightPerDimension * size;
  const Eigen::MatrixXd covariance =
      (centred.transpose().lazyProduct(centred) + old_weight * root.lazyProduct(root.transpose())) /
      (count + old_weight);
  if (!covariance.allFinite()) return metric;
  return scaled_eigenvectors(covariance, [](double value) { return std::sqrt(value); });
}

}  // namespace annuli
