// Minimises by Newton's method inside a trust region (More & Sorensen 1983; Nocedal & Wright 2006, chapter 4), within
// bounds. It suits an objective that gives its exact Hessian cheaply, and whose valleys may be curved, flat or endless.
//
//   const Descent descent = descend({expand, [] {}, Eigen::MatrixXd::Identity(size, size)}, start, {});
#pragma once

#include <Eigen/Core>
#include <functional>
#include <optional>

namespace annuli {

// A function to second order at one point. Where it cannot be computed, the value is infinite.
struct Expansion {
  Eigen::VectorXd point;
  double value = 0;
  Eigen::VectorXd gradient;
  Eigen::MatrixXd hessian;
};

struct Objective {
  std::function<Expansion(const Eigen::VectorXd&)> expand;
  std::function<void()> accept;  // Called when the point last expanded is the best so far.
  Eigen::MatrixXd metric;        // A step s has the length sqrt(s' metric s).
  Eigen::VectorXd lower;         // Both are empty where there are no bounds.
  Eigen::VectorXd upper;
};

struct TrustRegionOptions {
  double tolerance = 1e-7;  // On the decrease that a Newton step predicts.
  double radius = 0.3;
  int most_expansions = 400;
  int patience = 10;  // The descent ends after this many steps in a row with a negligible decrease.
  // If it says so, the gradient is known to be inexact, and the descent gives up as soon as short steps fail.
  std::function<bool()> inexact;
};

// For a cheap objective: enough steps to follow a valley until it is flat.
inline constexpr int kLongPatience = 50;

struct Descent {
  Expansion end;
  bool converged = false;
  // Where one more step would lead, and the value expected there. They are closer to the minimum than `end` is.
  Eigen::VectorXd best = end.point;
  double least = end.value;
};

// This much of the metric is added to a Hessian, so that a flat direction has a vast variance rather than none.
inline constexpr double kRidge = 1e-4;

Descent descend(const Objective& objective, const Eigen::VectorXd& start, const TrustRegionOptions& options);

// Nothing unless the matrix is positive definite.
std::optional<Eigen::MatrixXd> solve_positive(const Eigen::MatrixXd& matrix, const Eigen::MatrixXd& right);

}  // namespace annuli
