// The fish of a group as the fitted model has them: the spread of their lengths, and how well they keep their ranks.
//
// Both are integrals over the random effects and the numeric predictors, taken on a fixed low-discrepancy set of fish,
// so they need no seed.
#pragma once

#include "methods/mixed/problem.hpp"

namespace annuli::mixed {

struct RankPersistence {
  std::size_t earlier;  // Indices into the ages asked for.
  std::size_t later;
  double correlation;  // Spearman's, of true lengths; NaN where the fish do not differ.
  double still_large;  // The share of the longest quarter that is still in the longest quarter.
};

class Population {
 public:
  static constexpr int kMembers = 1021;  // A prime, as the lattice needs.

  // `typicals` are the parameters that their predictors give up to kMembers of the group's fish. Each has an equal
  // share.
  Population(ShapedCurve curve, const Spread& spread, const std::vector<Eigen::Vector3d>& typicals);

  // The measured lengths between which the middle 95 % of fish lie, on the scale of the fit.
  std::pair<double, double> middle_lengths(double age) const;
  // For every pair of the ages.
  std::vector<RankPersistence> rank_persistence(const std::vector<double>& ages) const;

 private:
  struct Member {
    double asymptote;
    double rate;
    double location;
    double error;
  };
  std::vector<double> lengths_at(double age) const;

  ShapedCurve curve_;
  std::vector<Member> members_;
};

}  // namespace annuli::mixed
