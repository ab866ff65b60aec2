#include "methods/mixed/variation.hpp"

#include "inference/profile.hpp"
#include "inference/wald.hpp"
#include "numerics/scalar_search.hpp"

namespace annuli::mixed {
namespace {

using Eigen::VectorXd;
using inference::ProfileLimit;
using inference::Quantity;

// Below this standard error, on the scale of the logarithm or of Fisher's z, the profile is nearly quadratic.
constexpr double kWaldSuffices = 0.08;
// First guesses at profile limits, which affect the number of steps. The upper limit of a standard deviation near 0 is
// guessed at this share of the Wald half-width, and none at more than twice the estimate plus kMostGuessAbove.
constexpr double kGuessNearZero = 0.7;
constexpr double kMostGuessAbove = 0.2;
constexpr double kLeastCorrelationStep = 0.05;
constexpr double kMostCorrelationStep = 0.5;
constexpr double kMostShapeStep = 1;
// A Wald interval is kept if no profile passed outside it by more than this share of its width.
constexpr double kWaldSlack = 0.1;
// Each point of a profile costs a pass over all the fish, so its searches are short and their tolerances wide.
constexpr double kProfilePrecision = 0.1;
constexpr double kProfileTolerance = 0.02;
constexpr double kProfileRadius = 0.2;
constexpr int kMostProfileExpansions = 60;

// The unknowns that make up one row of L, the diagonal first.
std::vector<Eigen::Index> row_of_factor(const Problem& problem, int parameter) {
  std::vector<Eigen::Index> indices;
  for (std::size_t k = 0; k < problem.pairs.size(); ++k) {
    if (kPairs[problem.pairs[k]].row == parameter) indices.push_back(problem.coefficients() + k);
  }
  return indices;
}

struct ValueAndGradient {
  double value;
  VectorXd gradient;
};

// For a function of the unknowns that follow the coefficients. Its exact Hessian is unbounded as a row of L nears 0;
// differences of the gradient, taken away from 0, stay finite there.
Quantity with_hessian(const Problem& problem, const std::function<ValueAndGradient(const VectorXd&)>& function) {
  constexpr double kDifferenceStep = 1e-7;
  return [first = problem.coefficients(), function](const VectorXd& unknowns) {
    const auto [value, gradient] = function(unknowns);
    Expansion at{unknowns, value, gradient, Eigen::MatrixXd::Zero(unknowns.size(), unknowns.size())};
    for (Eigen::Index k = first; k < unknowns.size(); ++k) {
      VectorXd moved = unknowns;
      const double step = std::copysign(kDifferenceStep, unknowns[k]);
      moved[k] += step;
      at.hessian.col(k) = (function(moved).gradient - gradient) / step;
    }
    return at;
  };
}

// The norm of some unknowns. At its kink, the gradient is that along the first.
Quantity norm_of(const Problem& problem, const std::vector<Eigen::Index>& indices) {
  return with_hessian(problem, [indices](const VectorXd& unknowns) {
    ValueAndGradient result{0, VectorXd::Zero(unknowns.size())};
    for (const Eigen::Index k : indices) result.gradient[k] = unknowns[k];
    result.value = result.gradient.norm();
    if (result.value > 0) {
      result.gradient /= result.value;
    } else {
      result.gradient[indices.front()] = 1;
    }
    return result;
  });
}

// The cosine of the angle between two rows of L.
Quantity correlation_of(const Problem& problem, Pair pair) {
  return with_hessian(problem, [&problem, pair](const VectorXd& unknowns) {
    const Eigen::Matrix3d factor = spread_of(problem, unknowns).factor;
    const auto unit = [&](int row) { return Eigen::Vector3d(factor.row(row).normalized()); };
    ValueAndGradient result{unit(pair.row).dot(unit(pair.column)), VectorXd::Zero(unknowns.size())};
    for (std::size_t k = 0; k < problem.pairs.size(); ++k) {
      const auto [row, column] = kPairs[problem.pairs[k]];
      if (row != pair.row && row != pair.column) continue;
      const int other = pair.row + pair.column - row;
      result.gradient[problem.coefficients() + k] =
          (unit(other)[column] - result.value * unit(row)[column]) / factor.row(row).norm();
    }
    return result;
  });
}

Estimate with_error(const Solution& solution, const Quantity& quantity) {
  const Expansion at = quantity(solution.unknowns);
  return {at.value, std::sqrt(at.gradient.dot(solution.covariance * at.gradient))};
}

// Whether a standard deviation is 0 to within the optimiser's tolerance: tiny both in itself and beside its error.
bool vanishes(const Estimate& estimate) {
  constexpr double kTinyDeviation = 2e-3;
  constexpr double kTinyShareOfError = 0.01;
  return estimate.value < kTinyDeviation && !(estimate.value > kTinyShareOfError * estimate.se);
}

// The root deviances at which a profile gives its limits.
struct Criticals {
  double lower;
  double upper;
};

// The ML variance of few stocks is too small, so its upper limit must lie further out, and its lower limit nearer. In a
// balanced linear model the estimate over the truth is r = chi-squared / m, and the deviance is m (r - 1 - log r).
// These are the roots of that at the quantiles of chi-squared, and so give that model's exact interval.
Criticals criticals_between(double stocks, double df, double level) {
  // Of the normal critical value. With many coefficients the exact lower limit would lie above the estimate.
  constexpr double kLeastShare = 0.5;
  constexpr double kLogRange = 50;
  constexpr double kLogTolerance = 1e-8;
  const auto signed_root = [&](double tail) {
    const auto excess = [&](double log_ratio) {
      return chi_squared_upper_tail(stocks * std::exp(log_ratio), df) - tail;
    };
    const double log_ratio = find_root(excess, {-kLogRange, 1 - tail}, {kLogRange / 10, -tail}, kLogTolerance);
    return std::copysign(std::sqrt(stocks * (std::expm1(log_ratio) - log_ratio)), log_ratio);
  };
  return {std::max(signed_root((1 - level) / 2), kLeastShare * inference::normal_critical_value(level)),
          -signed_root((1 + level) / 2)};
}

// Finds intervals, and remembers where their profiles ended. The curvature at the optimum cannot tell that a variance
// at 0 could take over from another, so a Wald interval is kept only if it holds all of those points.
class Intervals {
 public:
  Intervals(const Solution& solution, double critical_value) : solution_(solution), critical_value_(critical_value) {}

  bool is_precise(const Quantity& deviation) const {
    const Estimate estimate = with_error(solution_, deviation);
    return estimate.se < kWaldSuffices * estimate.value;
  }

  Deviation deviation(const Quantity& quantity, Criticals criticals) {
    Estimate estimate = with_error(solution_, quantity);
    if (!solution_.converged) return {estimate};
    const double value = estimate.value;
    const double half_width = criticals.upper * estimate.se;
    Estimate wald = inference::wald_on_log_scale(value, estimate.se, criticals.upper);
    wald.lower = inference::wald_on_log_scale(value, estimate.se, criticals.lower).lower;
    const auto [least, most] = range_seen(quantity);
    if (is_precise(quantity) && covers(wald, least, most)) return {wald};

    // The likelihood is nearer to quadratic in the variance, which gives the first guesses.
    const double above =
        value > estimate.se ? std::sqrt(value * (value + 2 * half_width)) : value + kGuessNearZero * half_width;
    const double below = std::sqrt(std::max(value * (value - 2 * half_width), 0.0));
    const ProfileLimit upper = limit(quantity, std::max(std::min(above, 2 * value + kMostGuessAbove), most),
                                     kLargestDeviation, criticals.upper);
    estimate.upper = upper.at_end || value >= kLargestDeviation ? kNone : upper.value;
    if (vanishes(estimate)) return {{0, kNone, 0, estimate.upper}, true};
    estimate.lower = limit(quantity, std::min(below, least), 0, criticals.lower).value;
    return {estimate};
  }

  Estimate correlation(const Quantity& quantity, bool singular) {
    const auto [value, se, no_lower, no_upper] = with_error(solution_, quantity);
    const double z_se = se / (1 - value * value);
    const Estimate wald{value, se, std::tanh(std::atanh(value) - critical_value_ * z_se),
                        std::tanh(std::atanh(value) + critical_value_ * z_se)};
    const auto [least, most] = range_seen(quantity);
    if (!singular && z_se < kWaldSuffices && covers(wald, least, most)) return wald;
    const double guess = std::clamp(critical_value_ * se, kLeastCorrelationStep, kMostCorrelationStep);
    return {value, se, limit(quantity, value - guess, -1, critical_value_).value,
            limit(quantity, value + guess, 1, critical_value_).value};
  }

  Estimate shape() {
    const Quantity quantity =
        with_hessian(*solution_.problem, [k = solution_.problem->shape_index()](const VectorXd& unknowns) {
          return ValueAndGradient{unknowns[k], VectorXd::Unit(unknowns.size(), k)};
        });
    const Estimate estimate = with_error(solution_, quantity);
    const double value = estimate.value;
    if (!solution_.converged || value <= kLeastShape || value >= kMostShape) return {value};
    if (estimate.se < kWaldSuffices) return inference::wald(value, estimate.se, critical_value_);
    const auto towards = [&](double end) {
      const double step = std::min({critical_value_ * estimate.se, kMostShapeStep, std::abs(end - value)});
      const ProfileLimit found = limit(quantity, value + std::copysign(step, end - value), end, critical_value_);
      return found.at_end ? kNone : found.value;
    };
    return {value, estimate.se, towards(kLeastShape), towards(kMostShape)};
  }

 private:
  static bool covers(const Estimate& wald, double least, double most) {
    const double slack = kWaldSlack * (wald.upper - wald.lower);
    return least > wald.lower - slack && most < wald.upper + slack;
  }

  std::pair<double, double> range_seen(const Quantity& quantity) const {
    double least = quantity(solution_.unknowns).value;
    double most = least;
    for (const VectorXd& unknowns : ends_) {
      least = std::min(least, quantity(unknowns).value);
      most = std::max(most, quantity(unknowns).value);
    }
    return {least, most};
  }

  ProfileLimit limit(const Quantity& quantity, double guess, double end, double critical_value) {
    Likelihood likelihood = solution_.likelihood;
    likelihood.freeze_approximation();
    ProfileLimit found = inference::profile_limit(
        likelihood.objective(), {solution_.unknowns, solution_.value, solution_.covariance}, quantity,
        {.critical_value = critical_value,
         .guess = guess,
         .end = end,
         .is_norm = end == 0,
         .precision = kProfilePrecision,
         .search = {
             .tolerance = kProfileTolerance, .radius = kProfileRadius, .most_expansions = kMostProfileExpansions}});
    ends_.push_back(found.point);
    return found;
  }

  const Solution& solution_;
  double critical_value_;
  std::vector<VectorXd> ends_;
};

Deviation rescaled(Deviation deviation, double unit) {
  Estimate& estimate = deviation.estimate;
  estimate = {estimate.value * unit, estimate.se * unit, estimate.lower * unit, estimate.upper * unit};
  return deviation;
}

// s is not quite sigma, which has a floor.
Deviation sigma_from(Deviation s, double unit) {
  for (double* value : {&s.estimate.value, &s.estimate.lower, &s.estimate.upper}) {
    if (*value > 0) *value = std::hypot(*value, kLeastSigma);
  }
  return rescaled(s, unit);
}

Estimate correlation_estimate(const Solution& solution, const Variation& variation, Pair pair, Intervals& intervals) {
  const Deviation& one = variation.deviations[pair.row].value();
  const Deviation& other = variation.deviations[pair.column].value();
  if (one.at_zero || other.at_zero) return {};
  const Quantity quantity = correlation_of(*solution.problem, pair);
  Estimate estimate = with_error(solution, quantity);
  if (!solution.converged) return estimate;
  // Where a parameter may not vary at all, any correlation with it fits as well.
  estimate = one.estimate.lower == 0 || other.estimate.lower == 0 ? Estimate{estimate.value, estimate.se, -1, 1}
                                                                  : intervals.correlation(quantity, variation.singular);
  if (variation.singular) estimate.se = kNone;
  return estimate;
}

}  // namespace

Variation variation_of(const Solution& solution, double level) {
  const Problem& problem = *solution.problem;
  const Units& units = problem.tagged->units;
  const double critical_value = critical_value_of(problem, level);
  const bool are_stocks = problem.tagged->are_stocks();
  const double of_sigma = are_stocks ? critical_value_within(problem, level) : critical_value;
  const auto criticals_of = [&](int parameter) {
    const auto stocks = static_cast<double>(problem.tagged->fish.size());
    return are_stocks ? criticals_between(stocks, stocks - problem.design->coefficients_of(parameter), level)
                      : Criticals{critical_value, critical_value};
  };
  Intervals intervals(solution, critical_value);
  Variation variation;
  if (problem.has_shape()) variation.shape = intervals.shape();
  const Quantity s = norm_of(problem, {problem.size() - 1});
  // Those that need a profile in any case come first, for they may show that the others do too.
  for (const bool precise : {false, true}) {
    for (int parameter = 0; parameter < 3; ++parameter) {
      const std::vector<Eigen::Index> row = row_of_factor(problem, parameter);
      if (row.empty() || intervals.is_precise(norm_of(problem, row)) != precise) continue;
      const Deviation deviation = intervals.deviation(norm_of(problem, row), criticals_of(parameter));
      variation.deviations[parameter] = rescaled(deviation, parameter == kLocation ? units.time : 1);
      if (solution.converged && !deviation.at_zero && vanishes(with_error(solution, norm_of(problem, {row.front()})))) {
        variation.singular = true;
      }
    }
    if (intervals.is_precise(s) == precise)
      variation.sigma = sigma_from(intervals.deviation(s, {of_sigma, of_sigma}), units.length);
  }
  for (const int index : problem.pairs) {
    const Pair pair = kPairs[index];
    if (pair.row == pair.column) continue;
    variation.correlations.push_back({pair, correlation_estimate(solution, variation, pair, intervals)});
  }
  return variation;
}

}  // namespace annuli::mixed
