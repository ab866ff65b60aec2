// Gaussian quadrature rules of any order. Boost.Math fixes the order at compile time, and has no Hermite rule.
#pragma once

#include <vector>

namespace annuli {

struct QuadratureRule {
  std::vector<double> nodes;
  std::vector<double> weights;
};

// For the integral of f over [from, to].
QuadratureRule gauss_legendre(int order, double from = -1, double to = 1);

// For the mean of f(z), with z standard normal.
QuadratureRule gauss_hermite(int order);

}  // namespace annuli
