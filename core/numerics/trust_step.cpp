#include "numerics/trust_step.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <vector>

namespace annuli {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// A step within this share of the radius is on the boundary, for an exact solution would gain little more.
constexpr double kRadiusTolerance = 0.2;
// The bracket of the damping has closed once its ends are in this ratio.
constexpr double kClosedBracket = 1.05;
constexpr double kDampingGrowth = 8;
constexpr int kMostFactorisations = 60;

double length_of(const VectorXd& move, const MatrixXd& metric) { return std::sqrt(move.dot(metric * move)); }

double predicted_decrease(const Expansion& at, const VectorXd& move) {
  return -move.dot(at.gradient + 0.5 * (at.hessian * move));
}

// The downhill direction of most negative curvature, by inverse iteration.
VectorXd negative_curvature(const Eigen::LLT<MatrixXd>& nearly_singular, const Expansion& at, const MatrixXd& metric) {
  constexpr int kIterations = 4;
  VectorXd direction = VectorXd::LinSpaced(at.point.size(), 1, 2);
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    direction = nearly_singular.solve(VectorXd(metric * direction));
    direction /= length_of(direction, metric);
  }
  return direction.dot(at.gradient) > 0 ? VectorXd(-direction) : direction;
}

// Solves (hessian + damping metric) move = -gradient, with the least damping that keeps the move near the radius.
// The damping is found by safeguarded Newton steps on 1 / length (Nocedal & Wright 2006, algorithm 4.3).
TrustStep free_step(const Expansion& at, const MatrixXd& metric, double radius, double& last_damping) {
  TrustStep step{VectorXd::Zero(at.point.size())};
  Eigen::LLT<MatrixXd> factor;
  double damping = kRidge;
  double too_little = kRidge;
  double too_much = HUGE_VAL;
  for (int round = 0; round < kMostFactorisations; ++round) {
    double next = 0;
    if (factor.compute(at.hessian + damping * metric).info() == Eigen::Success) {
      step.move = factor.solve(VectorXd(-at.gradient));
      step.length = length_of(step.move, metric);
      step.newton = round == 0 && step.length <= (1 + kRadiusTolerance) * radius;
      if (step.newton || std::abs(step.length - radius) <= kRadiusTolerance * radius) break;
      // The "hard case", as at a saddle: no damping makes the step long enough, so negative curvature completes it.
      if (step.length < radius && damping < kClosedBracket * too_little) {
        step.move += (radius - step.length) * negative_curvature(factor, at, metric);
        step.length = length_of(step.move, metric);
        break;
      }
      (step.length < radius ? too_much : too_little) = damping;
      const VectorXd scaled = metric * step.move;
      next = damping + step.length * step.length / scaled.dot(factor.solve(scaled)) * (step.length / radius - 1);
    } else {
      too_little = damping;
    }
    if (!(next > too_little && next < too_much)) {
      next = std::isinf(too_much) ? std::max(kDampingGrowth * damping, last_damping) : std::sqrt(too_little * too_much);
    }
    damping = too_much < kClosedBracket * too_little ? too_much : next;
  }
  last_damping = damping;
  step.decrease = predicted_decrease(at, step.move);
  return step;
}

// The same with the `active` unknowns held still, from the end of the move made so far.
TrustStep step_in_subspace(Expansion at, MatrixXd metric, const std::vector<bool>& active, const VectorXd& made,
                           double radius, double& damping) {
  at.gradient += at.hessian * made;
  for (Eigen::Index k = 0; k < made.size(); ++k) {
    if (!active[k]) continue;
    at.gradient[k] = 0;
    for (MatrixXd* matrix : {&at.hessian, &metric}) {
      matrix->row(k).setZero();
      matrix->col(k).setZero();
      (*matrix)(k, k) = 1;
    }
  }
  TrustStep step = free_step(at, metric, radius, damping);
  for (Eigen::Index k = 0; k < made.size(); ++k) step.move[k] *= !active[k];
  return step;
}

// An active-set method: the step stops at the first bound that it meets, and goes on in the other unknowns.
TrustStep bounded_step(const Objective& objective, const Expansion& at, double radius, double& damping) {
  // Of the radius, for the rest of a step that has used it up.
  constexpr double kLeastShareLeft = 0.1;
  const Eigen::Index size = at.point.size();
  std::vector<bool> active(size);
  for (Eigen::Index k = 0; k < size; ++k) {
    active[k] = at.point[k] == (at.gradient[k] > 0 ? objective.lower[k] : objective.upper[k]);
  }
  TrustStep step{VectorXd::Zero(size)};
  for (Eigen::Index blocking = 0; blocking >= 0;) {
    const double left = std::max(radius - step.length, kLeastShareLeft * radius);
    const TrustStep more = step_in_subspace(at, objective.metric, active, step.move, left, damping);
    double share = 1;
    blocking = -1;
    for (Eigen::Index k = 0; k < size; ++k) {
      const double room = (more.move[k] < 0 ? objective.lower[k] : objective.upper[k]) - at.point[k] - step.move[k];
      if (more.move[k] == 0 || !(room / more.move[k] < share)) continue;
      share = room / more.move[k];
      blocking = k;
    }
    step.move += share * more.move;
    step.length = length_of(step.move, objective.metric);
    step.newton = more.newton;
    if (blocking >= 0) active[blocking] = true;
  }
  step.decrease = predicted_decrease(at, step.move);
  return step;
}

}  // namespace

TrustStep trust_step(const Objective& objective, const Expansion& at, double radius, double& damping) {
  return objective.lower.size() == 0 ? free_step(at, objective.metric, radius, damping)
                                     : bounded_step(objective, at, radius, damping);
}

}  // namespace annuli
