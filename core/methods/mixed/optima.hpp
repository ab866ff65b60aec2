// A multi-start search for the optima of one problem.
//
// The starts are run on a subsample of a few hundred fish. The distinct optima that they reach start fits on ever
// larger subsamples, which take only a few steps each.
#pragma once

#include "methods/mixed/likelihood.hpp"

namespace annuli::mixed {

// In log-likelihood: the tolerance of a search on all the fish, and how close optima must be to count as one.
inline constexpr double kFineTolerance = 1e-4;
inline constexpr double kSameOptimum = 0.05;
inline constexpr double kSameByQuadrature = 2;  // It is noisier than the Laplace approximation.

using Starts = std::vector<Eigen::VectorXd>;

struct Optimum {
  Eigen::VectorXd unknowns;
  double value;
  bool converged;
  double unreliable_share;  // Of the fish.
};

inline double fish_in(const Problem& problem) { return static_cast<double>(problem.tagged->fish.size()); }

// These all give the best first. `scale` is the number of fish for which each history stands.
std::vector<Optimum> distinct_among(const Problem& problem, std::vector<Optimum> reached, double scale);
std::vector<Optimum> distinct_optima(const Problem& problem, const Starts& starts, double scale, double tolerance);

// `sure_starts` skip the subsamples.
std::vector<Optimum> screened_search(const Problem& problem, const Starts& starts, const Starts& sure_starts);

// The same from starting_points().
std::vector<Optimum> wide_search(const Problem& problem, const Starts& sure_starts);

}  // namespace annuli::mixed
