// One fish's likelihood by quadrature, for models in which the Laplace approximation fails. It costs about a hundred
// times as much.
//
// This is importance sampling on a rank-1 lattice (Sloan & Joe 1994) in z, where eta = mu + L z. The proposal is
// logistic, with the posterior's mean and shape but heavier tails. Each fish shifts the lattice differently (Cranley &
// Patterson 1976), so that the errors cancel between fish instead of adding up. The derivatives are posterior means,
// with the nodes held fixed (Louis 1982).
#pragma once

#include "methods/mixed/laplace.hpp"

namespace annuli::mixed {

// The proposal's centre and scale: a node is centre + root * (three logistic quantiles).
struct Proposal {
  Eigen::Vector3d centre;
  Eigen::Matrix3d root;  // Lower triangular.
};

struct QuadratureFish {
  ShapedCurve curve;
  std::span<const Capture> captures;
  Eigen::Vector3d typical;
  Spread spread;
  std::uint32_t key;  // Chooses the shift.
  std::size_t sample_size;
};

// `solver` has just solved this fish, here and below.
Proposal adapt_proposal(const QuadratureFish& fish, const FishSolver& solver);

// Adds to sums whose six middle derivatives are in the elements of L. Returns the effective sample size as a share of
// the nodes, which is small where the proposal misses the posterior.
double add_by_quadrature(const QuadratureFish& fish, const Proposal& proposal, FishSolver& solver, double weight,
                         LocalSums& sums);

}  // namespace annuli::mixed
