// Finds the highest optimum of the likelihood with no starting values from the user.
//
// A multi-start search. The starts are run on a subsample of a few hundred fish. The distinct optima that they reach
// start fits on ever larger subsamples, which take only a few steps each.
#pragma once

#include "methods/mixed/solution.hpp"

namespace annuli::mixed {

enum class Integration {
  kAutomatic,  // The Laplace approximation, or quadrature where that breaks down and the fish are not too many.
  kLaplace,
  kQuadrature
};

// Beyond this many distinct fish, quadrature takes minutes, and is used only on request.
inline constexpr std::size_t kMostForQuadrature = 30000;

// A fit is accepted while the share of fish with unreliable integrals is below these.
inline constexpr double kMostUnreliableByLaplace = 5e-4;
inline constexpr double kMostUnreliableByQuadrature = 0.05;

struct Fit {
  Solution solution;
  Eigen::VectorXd start;               // From which solve_from() gives exactly this solution.
  std::vector<double> other_optima;    // How far their log-likelihoods lie below, the nearest first.
  std::vector<double> other_unknowns;  // Those of each of these in turn.
};

// `nested_starts` are the optima of smaller models as unknowns of this one, and serve as further starts. Without any, a
// model that has several optima finds its own. Refuses data on which the likelihood cannot be computed at all.
Fit fit_model(const Problem& problem, Integration integration, const std::vector<Eigen::VectorXd>& nested_starts = {});

}  // namespace annuli::mixed
