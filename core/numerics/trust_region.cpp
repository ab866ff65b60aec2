#include "numerics/trust_region.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "numerics/trust_step.hpp"

namespace annuli {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double kLargestRadius = 2;
constexpr double kSmallestRadius = 1e-7;
// An inexact gradient cannot guide steps shorter than this.
constexpr double kSmallestInexactRadius = 0.01;
// A change in a log-likelihood that changes no conclusion.
constexpr double kNegligible = 1e-3;

// An unknown within rounding of a bound is put on it, so that the bound is seen to be active.
VectorXd within_bounds(const Objective& objective, VectorXd point) {
  constexpr double kRounding = 1e-12;
  for (Eigen::Index k = 0; k < objective.lower.size(); ++k) {
    if (point[k] < objective.lower[k] + kRounding) point[k] = objective.lower[k];
    if (point[k] > objective.upper[k] - kRounding) point[k] = objective.upper[k];
  }
  return point;
}

// From the ratio of the actual decrease to the predicted one (Nocedal & Wright 2006, algorithm 4.1).
double next_radius(double radius, double step_length, double ratio) {
  constexpr double kPoorRatio = 0.2;
  constexpr double kGoodRatio = 0.7;
  constexpr double kShrinkIfPoor = 0.6;
  constexpr double kShrinkIfUphill = 0.3;
  if (!(ratio > kPoorRatio)) return step_length * (ratio > 0 ? kShrinkIfPoor : kShrinkIfUphill);
  return ratio > kGoodRatio ? std::min(std::max(radius, 2 * step_length), kLargestRadius) : radius;
}

// A second-order correction. A straight step climbs the side of a curved valley, and a short step from there falls
// back into it, further along. None unless that promises a fair share of what the straight step did.
std::optional<VectorXd> corrected(const Objective& objective, const Expansion& here, const TrustStep& step,
                                  const Expansion& trial, double damping) {
  constexpr double kShareOfLength = 0.3;
  constexpr double kShareOfDecrease = 0.1;
  const TrustStep back = trust_step(objective, trial, kShareOfLength * step.length, damping);
  if (!(trial.value - back.decrease < here.value - kShareOfDecrease * step.decrease)) return std::nullopt;
  return within_bounds(objective, trial.point + back.move);
}

// A descent that stalls on level ground has converged; one at an edge where the objective breaks off has not.
bool is_level(const Objective& objective, const Expansion& here, double radius, double damping) {
  constexpr double kShortestProbe = 1e-3;
  constexpr double kLevelDecrease = 10 * kNegligible;
  return trust_step(objective, here, std::max(radius, kShortestProbe), damping).decrease < kLevelDecrease;
}

}  // namespace

Descent descend(const Objective& objective, const VectorXd& start, const TrustRegionOptions& options) {
  Expansion here = objective.expand(within_bounds(objective, start));
  if (!std::isfinite(here.value)) return {here, false};
  objective.accept();
  double radius = options.radius;
  double damping = 1;
  double value_at_last_gain = here.value;
  int idle_steps = 0;
  for (int expansions = 1; expansions < options.most_expansions; ++expansions) {
    const TrustStep step = trust_step(objective, here, radius, damping);
    const VectorXd next = within_bounds(objective, here.point + step.move);
    if (step.newton && step.decrease < options.tolerance) return {here, true, next, here.value - step.decrease};
    if (radius < kSmallestInexactRadius && options.inexact && options.inexact()) break;
    if (radius < kSmallestRadius || idle_steps >= options.patience)
      return {here, is_level(objective, here, radius, damping)};

    Expansion trial = objective.expand(next);
    if (std::isfinite(trial.value) && trial.value >= here.value) {
      if (const auto point = corrected(objective, here, step, trial, damping)) {
        trial = objective.expand(*point);
        ++expansions;
      }
    }
    radius = next_radius(radius, step.length, (here.value - trial.value) / step.decrease);
    if (trial.value < here.value) {
      here = std::move(trial);
      objective.accept();
    }
    if (value_at_last_gain - here.value > std::max(kNegligible, options.tolerance)) {
      value_at_last_gain = here.value;
      idle_steps = 0;
    } else {
      ++idle_steps;
    }
  }
  return {here, false};
}

std::optional<MatrixXd> solve_positive(const MatrixXd& matrix, const MatrixXd& right) {
  const Eigen::LLT<MatrixXd> factor(matrix);
  if (factor.info() != Eigen::Success) return std::nullopt;
  MatrixXd solution(right.rows(), right.cols());
  for (Eigen::Index column = 0; column < right.cols(); ++column) {
    solution.col(column) = VectorXd(factor.solve(VectorXd(right.col(column))));
  }
  return solution;
}

}  // namespace annuli
