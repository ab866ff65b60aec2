#include "methods/mixed/variation.hpp"

#include "methods/mixed/profile.hpp"

namespace annuli::mixed {
namespace {

using Eigen::VectorXd;

constexpr double kWaldSuffices = 0.08;  // A standard error on the scale of the logarithm or of Fisher's z.
constexpr double kLargestDeviation = 3;

// The unknowns that make up one row of L, the diagonal first.
std::vector<Eigen::Index> row_of_factor(const Problem& problem, int parameter) {
  std::vector<Eigen::Index> indices;
  for (std::size_t k = 0; k < problem.pairs.size(); ++k) {
    if (kPairs[problem.pairs[k]].row == parameter) indices.push_back(problem.coefficients() + k);
  }
  return indices;
}

Quantity length_of(const std::vector<Eigen::Index>& indices) {
  return [indices](const VectorXd& unknowns) {
    Slope slope{0, VectorXd::Zero(unknowns.size())};
    for (const Eigen::Index k : indices) slope.gradient[k] = unknowns[k];
    slope.value = slope.gradient.norm();
    if (slope.value > 0) {
      slope.gradient /= slope.value;
    } else {
      slope.gradient[indices.front()] = 1;
    }
    return slope;
  };
}

// The cosine of the angle between two rows of L.
Quantity correlation_of(const Problem& problem, Pair pair) {
  return [&problem, pair](const VectorXd& unknowns) {
    const Eigen::Matrix3d factor = spread_of(problem, unknowns).factor;
    const auto unit = [&](int row) { return Eigen::Vector3d(factor.row(row).normalized()); };
    Slope slope{unit(pair.row).dot(unit(pair.column)), VectorXd::Zero(unknowns.size())};
    for (std::size_t k = 0; k < problem.pairs.size(); ++k) {
      const auto [row, column] = kPairs[problem.pairs[k]];
      if (row != pair.row && row != pair.column) continue;
      const int other = pair.row + pair.column - row;
      slope.gradient[problem.coefficients() + k] =
          (unit(other)[column] - slope.value * unit(row)[column]) / factor.row(row).norm();
    }
    return slope;
  };
}

Estimate with_error(const Solution& solution, const Quantity& quantity) {
  const Slope slope = quantity(solution.unknowns);
  return {slope.value, std::sqrt(slope.gradient.dot(solution.covariance * slope.gradient))};
}

// What is left of it is only the optimiser's tolerance.
bool vanishes(const Estimate& estimate) { return estimate.value < 2e-3 && !(estimate.value > 0.01 * estimate.se); }

Deviation deviation_of(const Solution& solution, const Quantity& quantity, double reach) {
  Estimate estimate = with_error(solution, quantity);
  if (!solution.converged) return {estimate};
  const auto [value, se, no_lower, no_upper] = estimate;
  if (se < kWaldSuffices * value) {
    return {{value, se, value * std::exp(-reach * se / value), value * std::exp(reach * se / value)}};
  }
  // The likelihood is nearer to quadratic in the variance, which gives the first guesses.
  const bool at_zero = vanishes(estimate);
  const double above = value > se ? std::sqrt(value * (value + 2 * reach * se)) : value + 0.7 * reach * se;
  const double below = std::sqrt(std::max(value * (value - 2 * reach * se), 0.0));
  const Limit upper = profile_limit(solution, quantity, std::min(above, 2 * value + 0.2), kLargestDeviation, reach);
  estimate.upper = upper.at_end || value >= kLargestDeviation ? kNone : upper.value;
  if (at_zero) return {{0, kNone, 0, estimate.upper}, true};
  estimate.lower = profile_limit(solution, quantity, below, 0, reach).value;
  return {estimate};
}

Deviation rescaled(Deviation deviation, double unit) {
  Estimate& estimate = deviation.estimate;
  estimate = {estimate.value * unit, estimate.se * unit, estimate.lower * unit, estimate.upper * unit};
  return deviation;
}

// s is not quite sigma, which has a floor.
Deviation sigma_of(const Solution& solution, double reach) {
  Deviation sigma = deviation_of(solution, length_of({solution.problem->size() - 1}), reach);
  for (double* value : {&sigma.estimate.value, &sigma.estimate.lower, &sigma.estimate.upper}) {
    if (*value > 0) *value = std::hypot(*value, kLeastSigma);
  }
  return rescaled(sigma, solution.problem->tagged->units.length);
}

Estimate correlation_estimate(const Solution& solution, const Variation& variation, Pair pair, double reach) {
  const Deviation& one = variation.deviations[pair.row].value();
  const Deviation& other = variation.deviations[pair.column].value();
  if (one.at_zero || other.at_zero) return {};
  const Quantity quantity = correlation_of(*solution.problem, pair);
  const auto [value, se, no_lower, no_upper] = with_error(solution, quantity);
  if (!solution.converged) return {value};
  const double shown_se = variation.singular ? kNone : se;
  // Where a parameter may not vary at all, any correlation with it fits as well.
  if (one.estimate.lower == 0 || other.estimate.lower == 0) return {value, shown_se, -1, 1};
  const double z_se = se / (1 - value * value);
  if (!variation.singular && z_se < kWaldSuffices) {
    return {value, se, std::tanh(std::atanh(value) - reach * z_se), std::tanh(std::atanh(value) + reach * z_se)};
  }
  const double guess = std::clamp(reach * se, 0.05, 0.5);
  return {value, shown_se, profile_limit(solution, quantity, value - guess, -1, reach).value,
          profile_limit(solution, quantity, value + guess, 1, reach).value};
}

}  // namespace

Variation variation_of(const Solution& solution, double reach) {
  const Problem& problem = *solution.problem;
  Variation variation;
  variation.sigma = sigma_of(solution, reach);
  for (int parameter = 0; parameter < 3; ++parameter) {
    if (!problem.model.random[parameter]) continue;
    const std::vector<Eigen::Index> row = row_of_factor(problem, parameter);
    const Deviation deviation = deviation_of(solution, length_of(row), reach);
    variation.deviations[parameter] = rescaled(deviation, parameter == kLocation ? problem.tagged->units.time : 1);
    if (solution.converged && !deviation.at_zero && vanishes(with_error(solution, length_of({row.front()})))) {
      variation.singular = true;
    }
  }
  for (const int index : problem.pairs) {
    const Pair pair = kPairs[index];
    if (pair.row == pair.column) continue;
    variation.correlations.push_back({pair, correlation_estimate(solution, variation, pair, reach)});
  }
  return variation;
}

}  // namespace annuli::mixed
