#include "methods/cohort/newton.hpp"

#include <cmath>

#include "methods/cohort/likelihood.hpp"
#include "numerics/dot.hpp"

namespace annuli::cohort {
namespace {

constexpr int kMostIterations = 300;

using Vector = std::vector<double>;

struct Step {
  Vector change;
  std::vector<bool> active;  // On a bound once the step is taken, or not identified.
  double decrease = 0;       // The fall in loss that the quadratic model predicts.
};

// The change that, added to `from`, minimises the quadratic model in the parameters that the factor solves for.
Vector remaining_step(const Skyline& curvature, const SkylineFactor& factor, const Vector& gradient,
                      const Vector& from) {
  Vector right = curvature.times(from);
  for (std::size_t i = 0; i < right.size(); ++i) right[i] = -gradient[i] - right[i];
  return factor.solve(std::move(right));
}

// An active-set solution of the quadratic model. Stopping at each bound in turn is sure to descend. Activating all the
// crossed bounds at once usually does, with far fewer factorisations.
Step bounded_step(const Model& model, const Skyline& curvature, const Vector& gradient, bool in_turn) {
  const int size = model.layout.size;
  Step step{Vector(size), std::vector<bool>(size)};
  for (int i = 0; i < size; ++i) {
    step.active[i] = model.values[i] == (gradient[i] > 0 ? model.lower[i] : model.upper[i]);
  }
  for (bool blocked = true; blocked;) {
    --*model.factorisations_left;
    const SkylineFactor factor(curvature, step.active);
    const Vector more = remaining_step(curvature, factor, gradient, step.change);
    const auto to_bound = [&](int i) { return (more[i] < 0 ? model.lower[i] : model.upper[i]) - model.values[i]; };
    Vector room(size, 1);
    for (int i = 0; i < size; ++i) {
      if (more[i] != 0) room[i] = std::min(1.0, (to_bound(i) - step.change[i]) / more[i]);
    }
    const int nearest = std::min_element(room.begin(), room.end()) - room.begin();
    blocked = room[nearest] < 1;
    for (int i = 0; i < size; ++i) {
      const bool stops = room[i] < 1 && (!in_turn || i == nearest);
      step.change[i] = stops ? to_bound(i) : step.change[i] + more[i] * (in_turn ? room[nearest] : 1);
      step.active[i] = step.active[i] || stops || (!blocked && !factor.solves_for(i));
    }
  }
  step.decrease = -dot(gradient, step.change) - dot(step.change, curvature.times(step.change)) / 2;
  return step;
}

// Newton's step in the parameters that scoring left free. Empty where the Hessian is not positive definite in them.
Vector newton_step(const Model& model, const std::vector<State>& states, const Vector& gradient, const Step& scoring) {
  const Skyline hessian = curvature_of(model, states, Curvature::kObserved);
  const SkylineFactor factor(hessian, scoring.active);
  if (factor.rank() < std::count(scoring.active.begin(), scoring.active.end(), false)) return {};
  Vector change = remaining_step(hessian, factor, gradient, scoring.change);
  for (std::size_t i = 0; i < change.size(); ++i) change[i] += scoring.change[i];
  return change;
}

struct Point {
  Vector values;
  std::vector<State> states;
  double loss;
};

Point point_along(const Model& model, const Vector& change, double share) {
  Vector values = model.values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool to_lower = share * change[i] <= model.lower[i] - values[i];
    const bool to_upper = share * change[i] >= model.upper[i] - values[i];
    values[i] = to_lower ? model.lower[i] : to_upper ? model.upper[i] : values[i] + share * change[i];
  }
  std::vector<State> states = states_of(model, values);
  const double loss = loss_of(model, states);
  return {std::move(values), std::move(states), loss};
}

// Backtracking line search: halves the step until the sufficient-decrease condition of Armijo (1966) holds.
std::optional<Point> line_search(const Model& model, double loss, const Vector& gradient, const Vector& change,
                                 int tries) {
  // The share of the decrease predicted by the slope that a step must achieve.
  constexpr double kSufficientDecrease = 0.1;
  const double slope = change.empty() ? 0 : dot(gradient, change);
  for (double share = 1; slope < 0 && tries > 0; --tries, share /= 2) {
    Point point = point_along(model, change, share);
    if (point.loss < loss + kSufficientDecrease * share * slope) return point;
  }
  return std::nullopt;
}

}  // namespace

void maximise_likelihood(Model& model) {
  // The loss is a sum over the fish, and so is its rounding error.
  constexpr double kAbsoluteTolerance = 1e-10;
  constexpr double kTolerancePerFish = 1e-14;
  // Far from the optimum the Hessian is seldom positive definite, so Newton's step is tried only once the predicted
  // decrease is small or scoring has proved slow.
  constexpr int kNewtonDecrease = 10;
  constexpr int kScoringIterations = 5;
  // A step that has a fallback gets few halvings. The last resort gets enough to reach rounding error.
  constexpr int kNewtonTries = 4;
  constexpr int kScoringTries = 8;
  constexpr int kLastResortTries = 50;
  // A line search that fails within this multiple of the tolerance is put down to rounding error.
  constexpr double kStalledMultiple = 1e5;
  const double tolerance = kAbsoluteTolerance + kTolerancePerFish * fish_in(*model.grid);
  Point current = point_along(model, Vector(model.layout.size), 0);
  model.values = current.values;
  model.converged = false;
  for (int iteration = 0;
       (iteration < kMostIterations) && (*model.factorisations_left > 0) && std::isfinite(current.loss); ++iteration) {
    const Vector gradient = gradient_of(model, current.states);
    const Skyline information = curvature_of(model, current.states, Curvature::kScoring);
    Step step = bounded_step(model, information, gradient, false);
    std::optional<Point> next;
    if (step.decrease > tolerance && (step.decrease < kNewtonDecrease || iteration > kScoringIterations)) {
      next =
          line_search(model, current.loss, gradient, newton_step(model, current.states, gradient, step), kNewtonTries);
    }
    if (!next && step.decrease > tolerance)
      next = line_search(model, current.loss, gradient, step.change, kScoringTries);
    if (!next) {
      step = bounded_step(model, information, gradient, true);
      if (step.decrease > tolerance) next = line_search(model, current.loss, gradient, step.change, kLastResortTries);
    }
    model.converged = step.decrease < kStalledMultiple * tolerance && !next;
    if (!next) return;
    current = std::move(*next);
    model.values = current.values;
  }
}

}  // namespace annuli::cohort
