#include "methods/mixed/likelihood.hpp"

#include <numbers>

namespace annuli::mixed {
namespace {

using Eigen::Index;
using Eigen::Matrix3d;
using Eigen::MatrixXd;
using Eigen::Vector3d;
using Eigen::VectorXd;

// The weight of the penalty outside the plausible range. More would hold the range more tightly, but shorten the steps.
constexpr double kRangePenalty = 100;
// A fish with a lower determinant ratio counts as non-Gaussian.
constexpr double kLeastGaussianRatio = 0.5;
// A quadrature with an effective sample size below this share of its nodes counts as unreliable.
constexpr double kLeastEffectiveShare = 0.05;
// The trust radius of a search that restarts near its optimum.
constexpr double kRestartRadius = 0.05;

// Sums over all fish, in the coefficients and then the last seven of the local unknowns.
struct Totals {
  explicit Totals(Index size) : gradient(VectorXd::Zero(size)), hessian(MatrixXd::Zero(size, size)) {}

  double lengths = 0;
  double cell_squares = 0;  // Of the lengths of a stock about its mean at each age.
  double value = 0;
  double penalty = 0;
  VectorXd gradient;
  MatrixXd hessian;  // The lower triangle.
};

// A cubic, so that the Hessian is continuous where the penalty begins.
void add_range_penalty(double violation, double& value, double& slope, double& curvature) {
  const double size = std::abs(violation);
  value += kRangePenalty * size * size * size;
  slope += 3 * kRangePenalty * size * violation;
  curvature += 6 * kRangePenalty * size;
}

void add_pattern(DesignRow row, LocalSums& sums, const Vector3d& violation, Totals& totals) {
  for (int k = 0; k < 3; ++k) add_range_penalty(violation[k], totals.penalty, sums.gradient[k], sums.hessian(k, k));
  const Index spread = totals.gradient.size() - 7;
  totals.value += sums.value;
  totals.gradient.tail<7>() += sums.gradient.tail<7>();
  totals.hessian.bottomRightCorner<7, 7>() += sums.hessian.bottomRightCorner<7, 7>();
  for (const Entry& a : row) {
    totals.gradient[a.coefficient] += a.value * sums.gradient[a.parameter];
    totals.hessian.block<7, 1>(spread, a.coefficient) += a.value * sums.hessian.block<7, 1>(3, a.parameter);
    for (const Entry& b : row) {
      totals.hessian(a.coefficient, b.coefficient) += a.value * b.value * sums.hessian(a.parameter, b.parameter);
    }
  }
}

void add_normalisation(double variance, Totals& totals) {
  const Index last = totals.gradient.size() - 1;
  totals.value += 0.5 * totals.lengths * std::log(2 * std::numbers::pi * variance);
  totals.gradient[last] += 0.5 * totals.lengths / variance;
  totals.hessian(last, last) -= 0.5 * totals.lengths / (variance * variance);
  totals.value += 0.5 * totals.cell_squares / variance;
  totals.gradient[last] -= 0.5 * totals.cell_squares / (variance * variance);
  totals.hessian(last, last) += totals.cell_squares / (variance * variance * variance);
}

// See Problem::adjusted.
void add_adjustment(const Problem& problem, double& penalty, Expansion& at) {
  for (Eigen::Index k = problem.coefficients(); k < problem.size() - 1; ++k) {
    const auto [row, column] = kPairs[problem.pairs[k - problem.coefficients()]];
    if (row != column) continue;
    const double power = problem.design->coefficients_of(row) + 1;
    penalty -= power * std::log(std::abs(at.point[k]));
    at.gradient[k] -= power / at.point[k];
    at.hessian(k, k) += power / (at.point[k] * at.point[k]);
  }
}

// The second derivatives of S = L L' / v, with v = s^2 + a constant, times the gradient in S.
void add_curvature_of_covariance(const Problem& problem, const Totals& totals, Expansion& at) {
  const Index first = problem.coefficients();
  const Index last = problem.size() - 1;
  const Spread spread = spread_of(problem, at.point);
  const double v = spread.variance;
  const double s = at.point[last];
  Matrix3d covariance_gradient;
  for (int pair = 0; pair < 6; ++pair) {
    const auto [i, j] = kPairs[pair];
    covariance_gradient(i, j) = covariance_gradient(j, i) = totals.gradient[first + pair] * (i == j ? 1 : 0.5);
  }
  for (Index a = first; a < last; ++a) {
    const Pair one = kPairs[problem.pairs[a - first]];
    for (Index b = first; b < last; ++b) {
      const Pair other = kPairs[problem.pairs[b - first]];
      if (one.column == other.column) at.hessian(a, b) += 2 * covariance_gradient(one.row, other.row) / v;
    }
    at.hessian(a, last) -= 2 * s / v * at.gradient[a];
    at.hessian(last, a) -= 2 * s / v * at.gradient[a];
  }
  at.hessian(last, last) += covariance_gradient.cwiseProduct(spread.covariance()).sum() * (8 * s * s / v - 2) / (v * v);
}

// The chain rule from the local unknowns to the problem's.
void change_unknowns(const Problem& problem, const Totals& totals, Expansion& at) {
  const Index coefficients = problem.coefficients();
  const Index last = problem.size() - 1;
  MatrixXd slopes = MatrixXd::Zero(7, problem.spreads());
  slopes(6, problem.spreads() - 1) = 2 * at.point[last];
  if (problem.by_quadrature) {
    for (std::size_t k = 0; k < problem.pairs.size(); ++k) slopes(problem.pairs[k], k) = 1;
  } else {
    slopes.topRows(6) = relative_covariance_slopes(problem, at.point);
  }
  const MatrixXd hessian = totals.hessian.selfadjointView<Eigen::Lower>();
  const auto to_unknowns = [&](const VectorXd& vector) {
    VectorXd changed(problem.size());
    changed << vector.head(coefficients), slopes.transpose().lazyProduct(vector.tail(7));
    return changed;
  };
  at.gradient = to_unknowns(totals.gradient);
  at.hessian.resize(problem.size(), problem.size());
  for (Index k = 0; k < coefficients; ++k) at.hessian.col(k) = to_unknowns(hessian.col(k));
  for (Index k = 0; k < problem.spreads(); ++k) {
    at.hessian.col(coefficients + k) = to_unknowns(hessian.rightCols(7).lazyProduct(slopes.col(k)));
  }
  at.hessian(last, last) += 2 * totals.gradient[coefficients + 6];
  if (!problem.by_quadrature) add_curvature_of_covariance(problem, totals, at);
}

}  // namespace

Vector3d range_violation(const Tagged& tagged, const Vector3d& typical) {
  // On the scale of the fit (see Units): a factor of about 150 in Linf or K, and 30 standard deviations of age.
  constexpr int kLogRange = 5;
  constexpr int kLocationRange = 15;
  // Times the longest fish, beyond which an asymptote counts as none.
  constexpr int kMostAsymptote = 10;
  const Vector3d least(-kLogRange, -kLogRange, tagged.youngest - kLocationRange);
  const Vector3d most(std::log(kMostAsymptote * tagged.longest), kLogRange, tagged.oldest + kLocationRange);
  return typical - typical.cwiseMax(least).cwiseMin(most);
}

MatrixXd relative_covariance_slopes(const Problem& problem, const VectorXd& unknowns) {
  const Spread spread = spread_of(problem, unknowns);
  const Matrix3d covariance = spread.covariance();
  const Index last = problem.spreads() - 1;
  MatrixXd slopes(6, problem.spreads());
  for (int pair = 0; pair < 6; ++pair) {
    const auto [i, j] = kPairs[pair];
    for (Index k = 0; k < last; ++k) {
      const auto [row, column] = kPairs[problem.pairs[k]];
      slopes(pair, k) = (i == row ? spread.factor(j, column) : 0) + (j == row ? spread.factor(i, column) : 0);
    }
    slopes(pair, last) = -2 * unknowns[problem.size() - 1] * covariance(i, j) / spread.variance;
  }
  return slopes / spread.variance;
}

bool Likelihood::add_history(std::size_t index, const Vector3d& centre, const Spread& spread, FishSolver& solver,
                             const Pass& pass, LocalSums& sums) const {
  const History& history = problem_->histories[index];
  const auto captures = problem_->captures_of(history);
  Vector3d& mode = pass.to.modes[index] = pass.from.modes.empty() ? centre : pass.from.modes[index];
  const auto kept = pass.frozen ? pass.from.linearised.find(index) : pass.from.linearised.end();
  if (kept != pass.from.linearised.end()) {
    solver.solve(solver.reshaped(captures, kept->second), centre, mode);
    pass.to.linearised.insert(*kept);
  } else if (!solver.solve(captures, centre, mode)) {
    return false;
  } else if (problem_->by_quadrature) {
    const QuadratureFish fish{solver.curve(), captures, centre, spread, history.first, problem_->tagged->fish.size()};
    pass.to.proposals[index] = pass.frozen ? pass.from.proposals[index] : adapt_proposal(fish, solver);
    if (add_by_quadrature(fish, pass.to.proposals[index], solver, history.weight, sums) < kLeastEffectiveShare) {
      pass.to.unreliable += history.weight;
    }
    return true;
  } else if (const double determinant_ratio = solver.determinant_ratio();
             determinant_ratio < pass.least_determinant_ratio) {
    pass.to.linearised.emplace(index, solver.linearise(centre, mode));
  } else if (determinant_ratio < kLeastGaussianRatio) {
    pass.to.non_gaussian += history.weight;
  }
  solver.add_to(sums, history.weight);
  return true;
}

Expansion Likelihood::expand_at_fixed_shape(const VectorXd& unknowns, const Pass& pass) const {
  const Problem& problem = *problem_;
  const std::vector<History>& histories = problem.histories;
  const Spread spread = spread_of(problem, unknowns);
  FishSolver solver(curve_of(problem, unknowns), spread, problem.model.correlated);
  Expansion at{unknowns, HUGE_VAL, {}, {}};
  Totals totals(problem.coefficients() + 7);
  pass.to.modes.resize(histories.size());
  pass.to.proposals.resize(problem.by_quadrature ? histories.size() : 0);
  pass.to.linearised.clear();
  pass.to.unreliable = pass.to.non_gaussian = 0;
  for (std::size_t index = 0; index < histories.size();) {
    const std::uint32_t pattern = histories[index].pattern;
    const DesignRow row = problem.design->row(pattern);
    const Vector3d centre = typical(row, unknowns);
    LocalSums sums;
    for (; index < histories.size() && histories[index].pattern == pattern; ++index) {
      if (!add_history(index, centre, spread, solver, pass, sums)) return at;
      const AgeCell total = problem.tagged->total_of(histories[index].first, histories[index].count);
      totals.lengths += histories[index].weight * total.fish;
      totals.cell_squares += histories[index].weight * total.squares;
    }
    add_pattern(row, sums, range_violation(*problem.tagged, centre), totals);
  }
  add_normalisation(spread.variance, totals);
  change_unknowns(problem, totals, at);
  for (Index k = problem.coefficients(); k < problem.size(); ++k) {
    const double violation = unknowns[k] - std::clamp(unknowns[k], -kLargestDeviation, kLargestDeviation);
    add_range_penalty(violation, totals.penalty, at.gradient[k], at.hessian(k, k));
  }
  if (problem.adjusted) add_adjustment(problem, totals.penalty, at);
  if (std::isfinite(totals.value + at.hessian.sum())) at.value = totals.value + totals.penalty;
  for (const auto& [index, fish] : pass.to.linearised) pass.to.unreliable += histories[index].weight;
  pass.to.log_likelihood = -totals.value - totals.lengths * std::log(problem.tagged->units.length);
  return at;
}

// The passes on either side keep the linearisations and the nodes of the one just made, so that they differ smoothly.
void Likelihood::add_shape_derivatives(Expansion& at) const {
  const Index k = problem_->shape_index();
  State scratch;
  const auto beside = [&](double step) {
    VectorXd moved = at.point;
    moved[k] += step;
    return expand_at_fixed_shape(moved, {trial_, scratch, true, 0});
  };
  const Expansion above = beside(kShapeStep);
  const Expansion below = beside(-kShapeStep);
  if (!std::isfinite(above.value + below.value)) {
    at.value = HUGE_VAL;
    return;
  }
  const VectorXd cross = (above.gradient - below.gradient) / (2 * kShapeStep);
  at.hessian.col(k) = cross;
  at.hessian.row(k) = cross.transpose();
  at.hessian(k, k) = (above.value - 2 * at.value + below.value) / (kShapeStep * kShapeStep);
  at.gradient[k] = (above.value - below.value) / (2 * kShapeStep);
  const double violation = at.point[k] - std::clamp(at.point[k], kLeastShape, kMostShape);
  add_range_penalty(violation, at.value, at.gradient[k], at.hessian(k, k));
}

Expansion Likelihood::expand(const VectorXd& unknowns) {
  Expansion at = expand_at_fixed_shape(unknowns, {accepted_, trial_, frozen_, least_determinant_ratio_});
  if (problem_->has_shape() && std::isfinite(at.value)) add_shape_derivatives(at);
  return at;
}

// Flat-topped fish are at first linearised afresh at every point. The gradient omits that change, so the search would
// stall just short of the optimum. It is therefore restarted with the linearisations frozen.
Descent Likelihood::maximise(const VectorXd& start, TrustRegionOptions options) {
  constexpr int kMostRestarts = 3;
  // Each restart raises the floor, so that fish just above it are linearised too.
  constexpr double kFloorGrowth = 1.2;
  if (problem_->by_quadrature) return maximise_by_quadrature(start, options);
  options.inexact = [&] { return !frozen_ && !accepted_.linearised.empty(); };
  Descent descent = descend(objective(), start, options);
  options.radius = kRestartRadius;
  for (int round = 0; round < kMostRestarts && std::isfinite(descent.least); ++round) {
    if (descent.converged && !options.inexact()) break;
    frozen_ = true;
    least_determinant_ratio_ *= kFloorGrowth;
    descent = descend(objective(), descent.end.point, options);
  }
  return descent;
}

// Likewise the nodes are at first placed afresh at every point, and then frozen. They are placed again if the optimum
// lies far from where they were frozen.
Descent Likelihood::maximise_by_quadrature(const VectorXd& start, TrustRegionOptions options) {
  // In log-likelihood. Moving nodes make the objective noisy, and even frozen ones do not merit full precision.
  constexpr double kOpeningTolerance = 0.5;
  constexpr double kFinestTolerance = 1e-6;
  constexpr int kMostPlacements = 4;
  TrustRegionOptions opening = options;
  opening.tolerance = std::max(options.tolerance, kOpeningTolerance);
  opening.inexact = [] { return true; };
  options.tolerance = std::max(options.tolerance, kFinestTolerance);
  options.radius = kRestartRadius;
  Descent descent = descend(objective(), start, opening);
  for (int round = 0; round < kMostPlacements && std::isfinite(descent.least); ++round) {
    const VectorXd placed = descent.end.point;
    if (round > 0) {
      frozen_ = false;
      if (std::isfinite(expand(placed).value)) accept();
    }
    frozen_ = true;
    descent = descend(objective(), placed, options);
    const VectorXd move = descent.end.point - placed;
    if (move.dot(metric_of(*problem_) * move) < options.radius * options.radius) break;
  }
  return descent;
}

Objective Likelihood::objective() {
  return {[this](const VectorXd& unknowns) { return expand(unknowns); }, [this] { accept(); }, metric_of(*problem_)};
}

MatrixXd metric_of(const Problem& problem) {
  // The likelihood departs from a quadratic over a much shorter distance in a standard deviation than in a mean, and
  // shorter still in sigma. These weights shorten the steps in them.
  constexpr int kDeviationWeight = 10;
  constexpr int kSigmaWeight = 100;
  // The shape changes the curve little once the other parameters have followed it, so its steps may be long.
  constexpr double kShapeWeight = 0.1;
  MatrixXd metric = kDeviationWeight * MatrixXd::Identity(problem.size(), problem.size());
  metric.topLeftCorner(problem.shape_index(), problem.shape_index()) = problem.design->gram;
  if (problem.has_shape()) metric(problem.shape_index(), problem.shape_index()) = kShapeWeight;
  metric(problem.size() - 1, problem.size() - 1) = kSigmaWeight;
  return metric;
}

}  // namespace annuli::mixed
