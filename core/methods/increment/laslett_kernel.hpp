// The log-likelihood of pairs in Laslett's model, differentiated by hand and summed two nodes at a time.
//
// At a release age, the two lengths L are normal about the mean curve's M, with covariance spread M M' + noise I. That
// density depends on M only through M'M and M'L. The Hessian of its log integral is the mean Hessian over the nodes
// plus the covariance of their gradients (Louis 1982).
#pragma once

#include "methods/increment/cells.hpp"
#include "methods/increment/release_ages.hpp"

namespace annuli::increment {

// By log Linf, K, the offset if `CurveSize` is 3, spread, noise, and the mean and standard deviation of log age.
template <int CurveSize>
SecondOrder<CurveSize + 4> laslett_sum(const StandardForm& form, const Population& population, const PairCells& pairs,
                                       std::size_t first, std::span<const double> weights);

}  // namespace annuli::increment
