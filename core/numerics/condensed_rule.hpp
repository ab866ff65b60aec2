// The Gauss rule of a list of weighted points: n nodes, with positive weights, that give the same sum as the whole list
// for every polynomial of degree below 2 n. It condenses a sample, or a fine rule for an awkward density.
#pragma once

#include "numerics/quadrature.hpp"

namespace annuli {

// The points must be distinct, with weights that are not negative. The rule has fewer than `order` nodes when fewer
// suffice. `shares`, if given, receives for each point in turn the part of its weight that goes to each node (the
// Lagrange polynomials there); it needs positive weights.
QuadratureRule condensed(const QuadratureRule& points, std::size_t order, std::vector<double>* shares = nullptr);

}  // namespace annuli
