#include "inference/clustered.hpp"

#include "data/estimate.hpp"

namespace annuli::inference {

Covariance sandwich(const Maximum& maximum) {
  auto [by_cluster, filling] = maximum.likelihood->scores(maximum.point);
  if (const double clusters = by_cluster.cols(); clusters > 0) {
    by_cluster.colwise() -= by_cluster.rowwise().mean().eval();
    filling += clusters / (clusters - 1) * by_cluster.lazyProduct(by_cluster.transpose());
  }
  const Eigen::MatrixXd& bread = maximum.covariance.matrix;
  return {bread.lazyProduct(filling).eval().lazyProduct(bread), maximum.covariance.flat_directions};
}

LocalMaximum refit_without(const Maximum& maximum, std::size_t cluster) {
  return local_maximum(maximum.likelihood->objective(cluster), maximum.point, maximum.likelihood->tolerance);
}

Covariance jackknife(const Maximum& maximum, std::span<const LocalMaximum> refits) {
  const double clusters = refits.size();
  Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(maximum.point.size(), maximum.point.size());
  for (const LocalMaximum& refit : refits) {
    const Eigen::VectorXd change = refit.point - maximum.point;
    sum += (refit.converged ? 1 : kNone) * change.lazyProduct(change.transpose());
  }
  return {sum * (clusters - 1) / clusters, maximum.covariance.flat_directions};
}

}  // namespace annuli::inference
