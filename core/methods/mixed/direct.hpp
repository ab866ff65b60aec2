// One fish's likelihood by quadrature, for models in which the Laplace approximation fails. It costs about a hundred
// times as much.
//
// The rule is a lattice in z, where eta = mu + L z, laid over the fish's posterior with heavier tails than it has.
// Each fish shifts the lattice differently, so that the errors cancel between fish instead of adding up. The
// derivatives hold the nodes still (Louis 1982).
#pragma once

#include "methods/mixed/laplace.hpp"

namespace annuli::mixed {

// Where the nodes lie.
struct Placement {
  Eigen::Vector3d centre;
  Eigen::Matrix3d root;  // Lower triangular.
};

struct DirectFish {
  Curve curve;
  std::span<const Capture> captures;
  Eigen::Vector3d typical;
  Spread spread;
  std::uint32_t key;  // Chooses the shift.
  std::size_t sample_size;
};

// `solver` has just solved this fish, here and below.
Placement place_nodes(const DirectFish& fish, const FishSolver& solver);

// Adds to sums whose six middle derivatives are in the elements of L. Gives the share of the nodes that count in
// effect, which is small where the rule misses the posterior.
double add_direct(const DirectFish& fish, const Placement& placement, FishSolver& solver, double weight,
                  LocalSums& sums);

}  // namespace annuli::mixed
