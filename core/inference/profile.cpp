#include "inference/profile.hpp"

#include <algorithm>
#include <cmath>

#include "data/estimate.hpp"

namespace annuli::inference {
namespace {

using Eigen::VectorXd;

constexpr int kMostPoints = 25;
// The other unknowns are moved at most this far, in the objective's metric, before each minimisation.
constexpr double kLongestPrediction = 0.5;
// A Newton step is trusted as the answer if it changes the distance from the estimate by less than this share.
constexpr double kLongestLastStep = 0.15;
// Until the limit is bracketed, each distance is at most this many times the last.
constexpr double kMostGrowth = 3;
// Two points closer than this share of the distance give no reliable direction.
constexpr double kLeastSecant = 0.01;
constexpr double kLeastRange = 1e-6;

struct ProfilePoint {
  VectorXd point;
  double value;  // Of the quantity.
  double root_deviance;
  double slope;  // Of the profile, by the quantity.
  bool converged = true;
};

// Minimises the objective plus stiffness (quantity - anchor)^2 / 2. Wherever that ends is exactly on the profile, and
// the slope of the penalty there is the Lagrange multiplier, which is the slope of the profile.
ProfilePoint penalised_minimum(const Objective& objective, double minimum, const Quantity& quantity,
                               const VectorXd& start, double anchor, double stiffness,
                               const TrustRegionOptions& options) {
  Objective penalised = objective;
  penalised.expand = [&](const VectorXd& point) {
    Expansion at = objective.expand(point);
    if (!std::isfinite(at.value)) return at;
    const Expansion held = quantity(point);
    const double multiplier = stiffness * (held.value - anchor);
    at.value += 0.5 * multiplier * (held.value - anchor);
    at.gradient += multiplier * held.gradient;
    at.hessian += (stiffness * held.gradient).lazyProduct(held.gradient.transpose()) + multiplier * held.hessian;
    if (!std::isfinite(at.value)) at.value = HUGE_VAL;
    return at;
  };
  const Descent descent = descend(penalised, start, options);
  const double value = quantity(descent.best).value;
  const double slope = stiffness * (anchor - value);
  const double rise = descent.least - 0.5 * slope * (anchor - value) - minimum;
  return {descent.best, value, std::sqrt(2 * std::max(rise, 0.0)), slope, descent.converged};
}

}  // namespace

ProfileLimit profile_limit(const Objective& objective, const ProfileStart& minimum, const Quantity& quantity,
                           const ProfileOptions& options) {
  const double critical = options.critical_value;
  const Expansion estimate = quantity(minimum.point);
  const double side = options.end > estimate.value ? 1 : -1;
  const auto distance_to = [&](double value) { return side * (value - estimate.value); };
  const auto value_at = [&](double distance) { return estimate.value + side * distance; };
  const double range = distance_to(options.end);
  if (range < kLeastRange) return {options.end, true, minimum.point};
  // Distances within this share of each other count as the same.
  const double resolution = options.precision / 5;
  // The penalty is this many times as curved as a quadratic profile, and so leaves a gap well within the precision.
  const double stiffness = 4 / options.precision;

  // The other unknowns first follow as the covariance says; later, along the secant through the last two points.
  VectorXd direction = minimum.covariance * estimate.gradient;
  direction /= direction.dot(estimate.gradient);
  ProfilePoint inside{minimum.point, estimate.value, 0, 0};
  ProfilePoint last = inside;
  double outside = HUGE_VAL;  // The least distance known to be beyond the limit.
  bool is_surely_outside = false;
  double wanted = std::min(distance_to(options.guess), range);
  for (int round = 0; round < kMostPoints; ++round) {
    VectorXd move = direction * (value_at(wanted) - last.value);
    move /= std::max(1.0, std::sqrt(move.dot(objective.metric * move)) / kLongestPrediction);
    if (!move.allFinite()) move.setZero();
    // The anchor lies beyond the value wanted by the gap that the penalty should leave.
    const double anchor = value_at(wanted) + side * wanted / stiffness;
    const ProfilePoint found = penalised_minimum(objective, minimum.value, quantity, last.point + move,
                                                 options.is_norm ? std::max(anchor, 0.0) : anchor,
                                                 stiffness * critical * critical / (wanted * wanted), options.search);
    if (!std::isfinite(found.root_deviance)) {
      outside = wanted;
      is_surely_outside = false;
      wanted = 0.5 * (distance_to(inside.value) + outside);
      continue;
    }

    const double reached = distance_to(found.value);
    const bool is_inside = found.root_deviance < critical;
    if (is_inside && (wanted == range || reached > (1 - resolution) * range)) return {options.end, true, found.point};
    const bool rises = side * found.slope > 0;
    const double newton = reached + (critical - found.root_deviance) * found.root_deviance / (side * found.slope);
    if (rises && std::abs(newton - reached) < kLongestLastStep * reached && newton < range &&
        std::abs(found.root_deviance - critical) < options.precision * critical) {
      return {value_at(newton), false, found.point, found.converged};
    }

    if (is_inside) {
      inside = found;
    } else {
      outside = reached;
      is_surely_outside = found.converged;
    }
    const double least = distance_to(inside.value);
    if (outside - least < resolution * least) return {value_at(outside), false, inside.point, is_surely_outside};
    if (std::abs(found.value - last.value) > kLeastSecant * wanted) {
      direction = (found.point - last.point) / (found.value - last.value);
    }
    last = found;
    const double most = std::min(outside, kMostGrowth * wanted);
    const double fallback = std::isinf(outside) ? most : 0.5 * (least + outside);
    wanted = std::min(rises && newton > least && newton < most ? newton : fallback, range);
  }
  return {std::isinf(outside) ? kNone : value_at(outside), false, inside.point, false};
}

}  // namespace annuli::inference
