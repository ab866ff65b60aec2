// Gauss-Legendre quadrature of any order. Boost.Math fixes the order at compile time.
#pragma once

#include <vector>

namespace annuli {

struct QuadratureRule {
  std::vector<double> nodes;
  std::vector<double> weights;
};

// For the integral of f over [from, to].
QuadratureRule gauss_legendre(int order, double from = -1, double to = 1);

}  // namespace annuli
