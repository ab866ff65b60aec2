#include "numerics/quadrature.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>

namespace annuli {
namespace {

// Golub & Welsch (1969): the nodes are the eigenvalues of the Jacobi matrix. The weights, which sum to 1, come from the
// orthonormal polynomials, w = 1 / sum p_i(x)^2, and so stay accurate far out in the tails.
QuadratureRule standard_rule(int order) {
  Eigen::VectorXd off_diagonal(order - 1);
  // The recurrence coefficients of the orthonormal Legendre polynomials.
  for (int i = 1; i < order; ++i) off_diagonal[i - 1] = i / std::sqrt(4.0 * i * i - 1);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(Eigen::VectorXd::Zero(order), off_diagonal, Eigen::EigenvaluesOnly);

  QuadratureRule rule;
  for (const double node : solver.eigenvalues()) {
    double previous = 0;
    double current = 1;
    double squares = 1;
    for (int i = 0; i + 1 < order; ++i) {
      const double next = (node * current - (i > 0 ? off_diagonal[i - 1] * previous : 0)) / off_diagonal[i];
      previous = current;
      current = next;
      squares += next * next;
    }
    rule.nodes.push_back(node);
    rule.weights.push_back(1 / squares);
  }
  return rule;
}

}  // namespace

QuadratureRule gauss_legendre(int order, double from, double to) {
  QuadratureRule rule = standard_rule(order);
  for (double& node : rule.nodes) node = from + (to - from) * (node + 1) / 2;
  for (double& weight : rule.weights) weight *= to - from;
  return rule;
}

}  // namespace annuli
