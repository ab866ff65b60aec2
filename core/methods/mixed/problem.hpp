// A model laid over the data, and the vector of unknowns in which it is solved.
//
// The unknowns are the design's coefficients; then Richards's shape, if any; then the free elements of L, where L L' is
// the covariance of the random effects; then s, where sigma^2 = s^2 + kLeastSigma^2. None has a bound, and a variance
// of 0 is an ordinary minimum.
#pragma once

#include <memory>

#include "methods/mixed/design.hpp"
#include "methods/mixed/laplace.hpp"

namespace annuli::mixed {

inline constexpr double kLeastSigma = 2e-4;  // Of the mean length. It bounds the likelihood when curves fit exactly.

// Fish with the same captures and predictors, which are solved once.
struct History {
  std::uint32_t first;
  std::uint32_t count;
  std::uint32_t pattern;
  double weight;
};

struct Problem {
  const Tagged* tagged;
  Model model;
  std::shared_ptr<const Design> design;
  std::vector<int> pairs;                      // The free elements of L, as indices into kPairs.
  std::vector<History> histories;              // In order of pattern.
  std::vector<std::uint32_t> history_of_fish;  // Empty in a subsample.
  bool by_quadrature = false;                  // Otherwise by the Laplace approximation.
  // The likelihood is multiplied by each diagonal element of L, to the power of its parameter's coefficients plus 1.
  // The former make up for their degrees of freedom, as REML would, and the 1 keeps the estimate off 0 (Chung et al.
  // 2013).
  bool adjusted = false;

  bool has_shape() const { return mixed::has_shape(model.curve); }
  Eigen::Index shape_index() const { return design->gram.rows(); }
  // The shape counts as one.
  Eigen::Index coefficients() const { return design->gram.rows() + (has_shape() ? 1 : 0); }
  Eigen::Index spreads() const { return static_cast<Eigen::Index>(pairs.size()) + 1; }
  Eigen::Index size() const { return coefficients() + spreads(); }
  std::span<const Capture> captures_of(const History& history) const {
    return {tagged->captures.data() + history.first, history.count};
  }
  DesignRow row_of(std::size_t fish) const { return design->row(design->patterns.of_fish[fish]); }
};

Problem make_problem(const Tagged& tagged, const Model& model);

// The fish marked in `held_out` keep only their first length.
Problem withholding(const Problem& problem, const std::vector<bool>& held_out);

// A subsample of about `size` histories, weighted by the inverse of their probabilities (Horvitz & Thompson 1952). It
// favours the most informative, and keeps some of every level.
Problem subsampled(const Problem& problem, std::size_t size);

ShapedCurve curve_of(const Problem& problem, const Eigen::VectorXd& unknowns);
Spread spread_of(const Problem& problem, const Eigen::VectorXd& unknowns);
Eigen::VectorXd unknowns_of(const Problem& problem, const Eigen::VectorXd& coefficients, const Spread& spread);

// Those that come closest to giving each fish the parameters `wanted` for it.
Eigen::VectorXd closest_unknowns(const Problem& problem, const std::function<Eigen::Vector3d(std::size_t)>& wanted,
                                 double shape, const Spread& spread);

// The unknowns of `to` that come closest to describing the fish as those of `from` do.
Eigen::VectorXd projected_unknowns(const Problem& from, const Eigen::VectorXd& unknowns, const Problem& to);

}  // namespace annuli::mixed
