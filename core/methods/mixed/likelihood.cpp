#include "methods/mixed/likelihood.hpp"

#include <numbers>

namespace annuli::mixed {
namespace {

using Eigen::Index;
using Eigen::Matrix3d;
using Eigen::MatrixXd;
using Eigen::Vector3d;
using Eigen::VectorXd;

constexpr double kWall = 100;
constexpr double kWidestSpread = 3;
constexpr double kLeastGaussianSharpness = 0.5;
constexpr double kLeastEffective = 0.05;

// Sums over all fish, in the coefficients and then the last seven of the local unknowns.
struct Totals {
  explicit Totals(Index size) : gradient(VectorXd::Zero(size)), hessian(MatrixXd::Zero(size, size)) {}

  double lengths = 0;
  double value = 0;
  double wall = 0;
  VectorXd gradient;
  MatrixXd hessian;  // The lower triangle.
};

// A cubic, so that the Hessian is continuous where the wall begins.
void add_wall(double excess, double& value, double& slope, double& curvature) {
  const double size = std::abs(excess);
  value += kWall * size * size * size;
  slope += 3 * kWall * size * excess;
  curvature += 6 * kWall * size;
}

void add_pattern(DesignRow row, LocalSums& sums, const Vector3d& excess, Totals& totals) {
  for (int k = 0; k < 3; ++k) add_wall(excess[k], totals.wall, sums.gradient[k], sums.hessian(k, k));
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
}

// The second derivatives of S = L L' / v, with v = s^2 + a constant, times the gradient in S.
void add_curvature_of_covariance(const Problem& problem, const Totals& totals, Expansion& at) {
  const Index first = problem.coefficients();
  const Index last = problem.size() - 1;
  const Spread spread = spread_of(problem, at.point);
  const double v = spread.variance;
  const double s = at.point[last];
  Matrix3d pull;
  for (int pair = 0; pair < 6; ++pair) {
    const auto [i, j] = kPairs[pair];
    pull(i, j) = pull(j, i) = totals.gradient[first + pair] * (i == j ? 1 : 0.5);
  }
  for (Index a = first; a < last; ++a) {
    const Pair one = kPairs[problem.pairs[a - first]];
    for (Index b = first; b < last; ++b) {
      const Pair other = kPairs[problem.pairs[b - first]];
      if (one.column == other.column) at.hessian(a, b) += 2 * pull(one.row, other.row) / v;
    }
    at.hessian(a, last) -= 2 * s / v * at.gradient[a];
    at.hessian(last, a) -= 2 * s / v * at.gradient[a];
  }
  at.hessian(last, last) += pull.cwiseProduct(spread.covariance()).sum() * (8 * s * s / v - 2) / (v * v);
}

// The chain rule from the local unknowns to the problem's.
void change_unknowns(const Problem& problem, const Totals& totals, Expansion& at) {
  const Index coefficients = problem.coefficients();
  const Index last = problem.size() - 1;
  MatrixXd slopes = MatrixXd::Zero(7, problem.spreads());
  slopes(6, problem.spreads() - 1) = 2 * at.point[last];
  if (problem.direct) {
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
  if (!problem.direct) add_curvature_of_covariance(problem, totals, at);
}

}  // namespace

Vector3d beyond_reason(const Tagged& tagged, const Vector3d& typical) {
  const Vector3d least(-5, -5, tagged.youngest - 15);
  const Vector3d most(std::log(10 * tagged.longest), 5, tagged.oldest + 15);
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
                             LocalSums& sums) {
  const History& history = problem_->histories[index];
  const auto captures = problem_->captures_of(history);
  Vector3d& mode = trial_.modes[index] = accepted_.modes.empty() ? centre : accepted_.modes[index];
  const auto kept = keeping_ ? accepted_.linearised.find(index) : accepted_.linearised.end();
  if (kept != accepted_.linearised.end()) {
    solver.solve(kept->second, centre, mode);
    trial_.linearised.insert(*kept);
  } else if (!solver.solve(captures, centre, mode)) {
    return false;
  } else if (problem_->direct) {
    const DirectFish fish{problem_->model.curve,        captures, centre, spread, history.first,
                          problem_->tagged->fish.size()};
    trial_.placements[index] = keeping_ ? accepted_.placements[index] : place_nodes(fish, solver);
    if (add_direct(fish, trial_.placements[index], solver, history.weight, sums) < kLeastEffective) {
      trial_.rough += history.weight;
    }
    return true;
  } else if (const double sharpness = solver.sharpness(); sharpness < least_sharpness_) {
    trial_.linearised.emplace(index, solver.linearise(centre, mode));
  } else if (sharpness < kLeastGaussianSharpness) {
    trial_.non_gaussian += history.weight;
  }
  solver.add_to(sums, history.weight);
  return true;
}

Expansion Likelihood::expand(const VectorXd& unknowns) {
  const Problem& problem = *problem_;
  const std::vector<History>& histories = problem.histories;
  const Spread spread = spread_of(problem, unknowns);
  FishSolver solver(problem.model.curve, spread, problem.model.correlated);
  Expansion at{unknowns, HUGE_VAL, {}, {}};
  Totals totals(problem.coefficients() + 7);
  trial_.modes.resize(histories.size());
  trial_.placements.resize(problem.direct ? histories.size() : 0);
  trial_.linearised.clear();
  trial_.rough = trial_.non_gaussian = 0;
  for (std::size_t index = 0; index < histories.size();) {
    const std::uint32_t pattern = histories[index].pattern;
    const DesignRow row = problem.design->row(pattern);
    const Vector3d centre = typical(row, unknowns);
    LocalSums sums;
    for (; index < histories.size() && histories[index].pattern == pattern; ++index) {
      if (!add_history(index, centre, spread, solver, sums)) return at;
      totals.lengths += histories[index].weight * histories[index].count;
    }
    add_pattern(row, sums, beyond_reason(*problem.tagged, centre), totals);
  }
  add_normalisation(spread.variance, totals);
  change_unknowns(problem, totals, at);
  for (Index k = problem.coefficients(); k < problem.size(); ++k) {
    const double excess = unknowns[k] - std::clamp(unknowns[k], -kWidestSpread, kWidestSpread);
    add_wall(excess, totals.wall, at.gradient[k], at.hessian(k, k));
  }
  if (std::isfinite(totals.value + at.hessian.sum())) at.value = totals.value + totals.wall;
  for (const auto& [index, fish] : trial_.linearised) trial_.rough += histories[index].weight;
  trial_.log_likelihood = -totals.value - totals.lengths * std::log(problem.tagged->units.length);
  return at;
}

// Fish are at first linearised afresh at every point. The gradient leaves that change out, so where there are any, the
// descent would stall just short of the optimum. It goes on with them kept, and with those that are nearly flat.
Descent Likelihood::maximise(const VectorXd& start, TrustRegionOptions options) {
  if (problem_->direct) return maximise_directly(start, options);
  options.inexact = [&] { return !keeping_ && !accepted_.linearised.empty(); };
  Descent descent = descend(objective(), start, options);
  options.radius = 0.05;
  for (int round = 0; round < 3 && std::isfinite(descent.least); ++round) {
    if (descent.converged && !options.inexact()) break;
    keeping_ = true;
    least_sharpness_ *= 1.2;
    descent = descend(objective(), descent.end.point, options);
  }
  return descent;
}

// Likewise the nodes are at first placed afresh at every point, and again if the last descent leaves them far behind.
Descent Likelihood::maximise_directly(const VectorXd& start, TrustRegionOptions options) {
  TrustRegionOptions opening = options;
  opening.tolerance = std::max(options.tolerance, 0.5);
  opening.inexact = [] { return true; };
  options.tolerance = std::max(options.tolerance, 1e-6);
  options.radius = 0.05;
  Descent descent = descend(objective(), start, opening);
  for (int round = 0; round < 4 && std::isfinite(descent.least); ++round) {
    const VectorXd placed = descent.end.point;
    if (round > 0) {
      keeping_ = false;
      if (std::isfinite(expand(placed).value)) accept();
    }
    keeping_ = true;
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
  // The likelihood is far from quadratic in a standard deviation over a much shorter distance than in a mean.
  MatrixXd metric = 10 * MatrixXd::Identity(problem.size(), problem.size());
  metric.topLeftCorner(problem.coefficients(), problem.coefficients()) = problem.design->gram;
  metric(problem.size() - 1, problem.size() - 1) = 100;
  return metric;
}

}  // namespace annuli::mixed
