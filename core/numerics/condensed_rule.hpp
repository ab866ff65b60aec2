// Gauss quadrature for a discrete measure: n nodes, with positive weights, that give the same sum as a list of weighted
// points for every polynomial of degree below 2 n. To condense a sample, or a fine rule, is to replace it by these.
#pragma once

#include "numerics/quadrature.hpp"

namespace annuli {

// The points must be distinct, with weights that are not negative. The rule has fewer than `order` nodes when fewer
// suffice. `shares`, if given, receives for each point in turn the part of its weight that goes to each node (the
// Lagrange polynomials there); it needs positive weights.
QuadratureRule condensed(const QuadratureRule& points, std::size_t order, std::vector<double>* shares = nullptr);

}  // namespace annuli
