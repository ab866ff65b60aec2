// The negative log-likelihood of all the fish, with its exact gradient and Hessian in the unknowns of a Problem.
// Only those in Richards's shape are central differences, which cost two more passes over the fish.
//
//   Likelihood likelihood(problem);
//   Descent descent = likelihood.maximise(start, {});
#pragma once

#include <map>

#include "methods/mixed/problem.hpp"
#include "methods/mixed/quadrature.hpp"
#include "numerics/trust_region.hpp"

namespace annuli::mixed {

// The plausible range of an element of L, or of s: as a standard deviation of log Linf, a factor of 20.
inline constexpr double kLargestDeviation = 3;

// How far a typical fish's parameters lie outside the plausible range, with their sign. A penalty on this stops the
// search on a ridge that leads to an infinite Linf or K.
Eigen::Vector3d range_violation(const Tagged& tagged, const Eigen::Vector3d& typical);

// The derivatives of the six elements of S = L L' / sigma^2 (rows) in the unknowns that follow the coefficients.
Eigen::MatrixXd relative_covariance_slopes(const Problem& problem, const Eigen::VectorXd& unknowns);

class Likelihood {
 public:
  explicit Likelihood(const Problem& problem) : problem_(&problem) {}

  // Each fish is solved from its mode at the point last accepted, or before that from the typical fish.
  Expansion expand(const Eigen::VectorXd& unknowns);
  void accept() { std::swap(accepted_, trial_); }
  Objective objective();
  Descent maximise(const Eigen::VectorXd& start, TrustRegionOptions options);

  // From now on, the linearisations and the quadrature nodes stay as they were last accepted. That makes the objective
  // smooth, but suits only short moves.
  void freeze_approximation() { frozen_ = true; }

  // At the point last accepted. The log-likelihood is that of lengths in the user's units.
  double log_likelihood() const { return accepted_.log_likelihood; }
  const std::vector<Eigen::Vector3d>& modes() const { return accepted_.modes; }
  // The number of fish whose integral is unreliable: they are linearised, or have a small effective sample size.
  double unreliable_count() const { return accepted_.unreliable; }
  // The number of others whose posterior is so far from normal that the Laplace approximation overstates their
  // likelihood.
  double non_gaussian_count() const { return accepted_.non_gaussian; }

 private:
  struct State {
    std::vector<Eigen::Vector3d> modes;
    std::vector<Proposal> proposals;
    std::map<std::size_t, Linearised> linearised;
    double unreliable = 0;
    double non_gaussian = 0;
    double log_likelihood = -HUGE_VAL;
  };
  // One pass over the fish, which starts from one state and fills another.
  struct Pass {
    const State& from;
    State& to;
    bool frozen;
    double least_determinant_ratio;
  };
  Expansion expand_at_fixed_shape(const Eigen::VectorXd& unknowns, const Pass& pass) const;
  void add_shape_derivatives(Expansion& at) const;
  Descent maximise_by_quadrature(const Eigen::VectorXd& start, TrustRegionOptions options);
  bool add_history(std::size_t index, const Eigen::Vector3d& centre, const Spread& spread, FishSolver& solver,
                   const Pass& pass, LocalSums& sums) const;

  const Problem* problem_;
  State accepted_;
  State trial_;
  bool frozen_ = false;
  double least_determinant_ratio_ = kLeastDeterminantRatio;
};

// Lengths of steps: a unit changes Linf or K by a factor of e, or the location by two standard deviations of age.
Eigen::MatrixXd metric_of(const Problem& problem);

}  // namespace annuli::mixed
