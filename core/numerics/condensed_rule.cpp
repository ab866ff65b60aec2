#include "numerics/condensed_rule.hpp"

#include <Eigen/Eigenvalues>

namespace annuli {

// The Lanczos process gives the Jacobi matrix (Gautschi 2004), whose eigenvalues are the nodes (Golub & Welsch 1969).
// It uses full reorthogonalisation, because the three-term recurrence alone loses orthogonality at an outlying point.
QuadratureRule condensed(const QuadratureRule& points, std::size_t order, std::vector<double>* shares) {
  // An off-diagonal entry below this share of the points' range is rounding error: no further node is needed.
  constexpr double kBreakdown = 1e-12;
  const auto count = static_cast<Eigen::Index>(points.nodes.size());
  const Eigen::Map<const Eigen::VectorXd> nodes(points.nodes.data(), count);
  const Eigen::Map<const Eigen::VectorXd> weights(points.weights.data(), count);
  const double mass = weights.sum();
  const double mean = nodes.dot(weights) / mass;
  const Eigen::VectorXd centred = nodes.array() - mean;
  const double negligible = kBreakdown * centred.cwiseAbs().maxCoeff();

  const Eigen::Index most = std::min<Eigen::Index>(order, count);
  Eigen::MatrixXd basis(count, most);
  Eigen::VectorXd diagonal(most);
  Eigen::VectorXd off_diagonal(most);
  Eigen::VectorXd next = (weights / mass).cwiseSqrt();
  Eigen::Index size = 0;
  while (size < most) {
    basis.col(size) = next;
    next = next.cwiseProduct(centred);
    diagonal[size] = next.dot(basis.col(size));
    for (Eigen::Index k = std::max<Eigen::Index>(size - 1, 0); k <= size; ++k)
      next -= next.dot(basis.col(k)) * basis.col(k);
    for (Eigen::Index k = 0; k <= size; ++k) next -= next.dot(basis.col(k)) * basis.col(k);
    off_diagonal[size] = next.norm();
    if (!(off_diagonal[size++] > negligible)) break;
    next /= off_diagonal[size - 1];
  }

  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal.head(size), off_diagonal.head(size - 1));
  const Eigen::MatrixXd& vectors = solver.eigenvectors();
  QuadratureRule rule;
  if (shares != nullptr) shares->resize(count * size);
  for (Eigen::Index k = 0; k < size; ++k) {
    rule.nodes.push_back(mean + solver.eigenvalues()[k]);
    rule.weights.push_back(mass * vectors(0, k) * vectors(0, k));
    if (shares == nullptr) continue;
    next.noalias() = basis.leftCols(size) * vectors.col(k);
    for (Eigen::Index i = 0; i < count; ++i) (*shares)[i * size + k] = next[i] * vectors(0, k) / basis(i, 0);
  }
  return rule;
}

}  // namespace annuli
