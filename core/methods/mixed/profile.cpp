#include "methods/mixed/profile.hpp"

#include "data/estimate.hpp"

namespace annuli::mixed {
namespace {

using Eigen::VectorXd;

// A point of the profile.
struct Held {
  VectorXd unknowns;
  double value;  // Of the quantity.
  double root;   // Of the deviance.
  double force;  // The slope of the negative log-likelihood in the quantity.
};

// Minimises with a spring that pulls the quantity to `anchor`. Wherever it comes to rest is exactly on the profile,
// and the tension of the spring is the profile's slope there.
Held hold(const Solution& solution, Likelihood& likelihood, const Quantity& quantity, const VectorXd& start,
          double anchor, double stiffness) {
  Objective objective = likelihood.objective();
  objective.expand = [&](const VectorXd& unknowns) {
    Expansion at = likelihood.expand(unknowns);
    if (!std::isfinite(at.value)) return at;
    const Slope slope = quantity(unknowns);
    const double tension = stiffness * (slope.value - anchor);
    at.value += 0.5 * tension * (slope.value - anchor);
    at.gradient += tension * slope.gradient;
    for (Eigen::Index k = solution.problem->coefficients(); k < unknowns.size(); ++k) {
      VectorXd moved = unknowns;
      const double step = std::copysign(1e-7, unknowns[k]);
      moved[k] += step;
      at.hessian.col(k) +=
          stiffness * slope.gradient[k] * slope.gradient + tension / step * (quantity(moved).gradient - slope.gradient);
    }
    return at;
  };
  const Descent descent = descend(objective, start, {.tolerance = 0.02, .radius = 0.2, .most_expansions = 60});
  const double value = quantity(descent.best).value;
  const double force = stiffness * (anchor - value);
  const double rise = descent.least - 0.5 * force * (anchor - value) - solution.value;
  return {descent.best, value, std::sqrt(2 * std::max(rise, 0.0)), force};
}

}  // namespace

Limit profile_limit(const Solution& solution, const Quantity& quantity, double first, double end, double reach) {
  Likelihood likelihood = solution.likelihood;
  likelihood.keep_approximation();
  const Slope top = quantity(solution.unknowns);
  const double side = end > top.value ? 1 : -1;
  const auto distance = [&](double value) { return side * (value - top.value); };
  const double room = distance(end);
  if (room < 1e-6) return {end, true, solution.unknowns};

  // The other unknowns first follow as the covariance says; later, along the line through the last two points.
  VectorXd direction = solution.covariance * top.gradient;
  direction /= direction.dot(top.gradient);
  Held inside{solution.unknowns, top.value, 0, 0};
  Held last = inside;
  double outside = HUGE_VAL;
  double wanted = std::min(distance(first), room);
  for (int round = 0; round < 25; ++round) {
    const double target = top.value + side * wanted;
    VectorXd move = direction * (target - last.value);
    move /= std::max(1.0, std::sqrt(move.dot(metric_of(*solution.problem) * move)) / 0.5);
    const double stiffness = 40 * reach * reach / (wanted * wanted);
    // The anchor lies beyond the target by as much as the spring should stretch, but a standard deviation has a kink
    // at 0, and must not be pulled through it.
    const double stretched = target + side * wanted / 40;
    const double anchor = end == 0 ? std::max(stretched, 0.0) : stretched;
    if (!move.allFinite()) move.setZero();
    const Held held = hold(solution, likelihood, quantity, last.unknowns + move, anchor, stiffness);
    if (!std::isfinite(held.root)) {
      outside = wanted;
      wanted = 0.5 * (distance(inside.value) + outside);
      continue;
    }
    const double reached = distance(held.value);
    if (held.root < reach && (wanted == room || reached > 0.98 * room)) return {end, true, held.unknowns};
    const double newton = reached + (reach - held.root) * held.root / (side * held.force);
    const bool sound = side * held.force > 0 && std::abs(newton - reached) < 0.15 * reached && newton < room;
    if (sound && std::abs(held.root - reach) < 0.1 * reach) return {top.value + side * newton, false, held.unknowns};
    if (held.root < reach) {
      inside = held;
    } else {
      outside = reached;
    }
    const double least = distance(inside.value);
    if (outside - least < 0.02 * least) return {top.value + side * outside, false, inside.unknowns};
    if (std::abs(held.value - last.value) > 0.01 * wanted) {
      direction = (held.unknowns - last.unknowns) / (held.value - last.value);
    }
    last = held;
    const double most = std::min(outside, 3 * wanted);
    const double fallback = std::isinf(outside) ? most : 0.5 * (least + outside);
    wanted = std::min(side * held.force > 0 && newton > least && newton < most ? newton : fallback, room);
  }
  return {std::isinf(outside) ? kNone : top.value + side * outside, false, inside.unknowns};
}

}  // namespace annuli::mixed
