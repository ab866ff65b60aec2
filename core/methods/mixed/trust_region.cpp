#include "methods/mixed/trust_region.hpp"

#include <Eigen/Cholesky>
#include <cmath>
#include <limits>

namespace annuli::mixed {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double kLargestRadius = 2;
constexpr double kSmallestRadius = 1e-7;
// A gain in log-likelihood that changes no conclusion. It is enough where steps no longer achieve what they promise.
constexpr double kNegligible = 1e-3;
constexpr int kPatience = 10;

struct Step {
  VectorXd move;
  double length = 0;
  double gain = 0;      // By the quadratic model.
  bool newton = false;  // It reaches the model's minimum.
};

double length_of(const VectorXd& move, const MatrixXd& metric) { return std::sqrt(move.dot(metric * move)); }

// At a saddle the gradient says nothing of the way down, which inverse iteration finds.
VectorXd downhill_curve(const Eigen::LLT<MatrixXd>& nearly_singular, const Expansion& at, const MatrixXd& metric) {
  VectorXd direction = VectorXd::LinSpaced(at.point.size(), 1, 2);
  for (int round = 0; round < 4; ++round) {
    direction = nearly_singular.solve(VectorXd(metric * direction));
    direction /= length_of(direction, metric);
  }
  return direction.dot(at.gradient) > 0 ? VectorXd(-direction) : direction;
}

// Solves (hessian + damping metric) move = -gradient, with the least damping that keeps the move near the radius.
Step step_within(double radius, const Expansion& at, const MatrixXd& metric, double& last_damping) {
  Step step{VectorXd::Zero(at.point.size())};
  Eigen::LLT<MatrixXd> factor;
  double damping = kRidge;
  double too_little = kRidge;
  double too_much = std::numeric_limits<double>::infinity();
  for (int round = 0; round < 60; ++round) {
    double next = 0;
    if (factor.compute(at.hessian + damping * metric).info() == Eigen::Success) {
      step.move = factor.solve(VectorXd(-at.gradient));
      step.length = length_of(step.move, metric);
      step.newton = round == 0 && step.length <= 1.2 * radius;
      if (step.newton || std::abs(step.length - radius) <= 0.2 * radius) break;
      if (step.length < radius && damping < 1.05 * too_little) {
        step.move += (radius - step.length) * downhill_curve(factor, at, metric);
        step.length = length_of(step.move, metric);
        break;
      }
      (step.length < radius ? too_much : too_little) = damping;
      const VectorXd pull = metric * step.move;
      next = damping + step.length * step.length / pull.dot(factor.solve(pull)) * (step.length / radius - 1);
    } else {
      too_little = damping;
    }
    if (!(next > too_little && next < too_much)) {
      next = std::isinf(too_much) ? std::max(8 * damping, last_damping) : std::sqrt(too_little * too_much);
    }
    damping = too_much < 1.05 * too_little ? too_much : next;
  }
  last_damping = damping;
  step.gain = -step.move.dot(at.gradient + 0.5 * (at.hessian * step.move));
  return step;
}

}  // namespace

Descent descend(const Objective& objective, const VectorXd& start, const DescentOptions& options) {
  Expansion here = objective.expand(start);
  if (!std::isfinite(here.value)) return {here, false};
  objective.accept();
  double radius = options.radius;
  double damping = 1;
  double value_at_last_gain = here.value;
  int idle = 0;
  for (int expansions = 1; expansions < options.most_expansions; ++expansions) {
    const Step step = step_within(radius, here, objective.metric, damping);
    if (step.newton && step.gain < options.tolerance) {
      return {here, true, here.point + step.move, here.value - step.gain};
    }
    if (radius < 0.01 && options.inexact && options.inexact()) break;
    if (radius < kSmallestRadius || idle >= kPatience) {
      // Level ground is an answer; an edge at which the objective breaks off is not.
      const double reach = std::max(radius, 1e-3);
      return {here, step_within(reach, here, objective.metric, damping).gain < 10 * kNegligible};
    }
    Expansion trial = objective.expand(here.point + step.move);
    if (std::isfinite(trial.value) && trial.value >= here.value) {
      // A straight step climbs the side of a curved valley; a short one from there falls back in, further along.
      double side_damping = damping;
      const Step back = step_within(0.3 * step.length, trial, objective.metric, side_damping);
      if (trial.value - back.gain < here.value - 0.1 * step.gain) {
        trial = objective.expand(trial.point + back.move);
        ++expansions;
      }
    }
    const double achieved = (here.value - trial.value) / step.gain;
    if (!(achieved > 0.2)) {
      radius = step.length * (achieved > 0 ? 0.6 : 0.3);
    } else if (achieved > 0.7) {
      radius = std::min(std::max(radius, 2 * step.length), kLargestRadius);
    }
    if (trial.value < here.value) {
      here = std::move(trial);
      objective.accept();
    }
    if (value_at_last_gain - here.value > std::max(kNegligible, options.tolerance)) {
      value_at_last_gain = here.value;
      idle = 0;
    } else {
      ++idle;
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

}  // namespace annuli::mixed
