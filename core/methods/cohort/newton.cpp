#include "methods/cohort/newton.hpp"

#include <cmath>

#include "methods/cohort/likelihood.hpp"

namespace annuli::cohort {
namespace {

constexpr int kMostIterations = 300;

using Vector = std::vector<double>;

struct Step {
  Vector change;
  std::vector<bool> held;  // On a bound once the step is taken, or not identified.
  double gain = 0;         // The fall in loss that the quadratic model promises.
};

// The change that, added to `from`, minimises the quadratic model in the parameters that the factor solves for.
Vector remainder(const Skyline& curvature, const SkylineFactor& factor, const Vector& gradient, const Vector& from) {
  Vector right = curvature.times(from);
  for (std::size_t i = 0; i < right.size(); ++i) right[i] = -gradient[i] - right[i];
  return factor.solve(std::move(right));
}

// An active-set solution of the quadratic model. Stopping at each bound in turn is sure to descend. Taking all the
// crossed bounds at once usually does, with far fewer factorisations.
Step bounded_step(const Model& model, const Skyline& curvature, const Vector& gradient, bool in_turn) {
  const int size = model.layout.size;
  Step step{Vector(size), std::vector<bool>(size)};
  for (int i = 0; i < size; ++i) {
    step.held[i] = model.values[i] == (gradient[i] > 0 ? model.lower[i] : model.upper[i]);
  }
  for (bool blocked = true; blocked;) {
    --*model.budget;
    const SkylineFactor factor(curvature, step.held);
    const Vector more = remainder(curvature, factor, gradient, step.change);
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
      step.held[i] = step.held[i] || stops || (!blocked && !factor.solves_for(i));
    }
  }
  step.gain = -dot(gradient, step.change) - dot(step.change, curvature.times(step.change)) / 2;
  return step;
}

// Newton's step in the parameters that scoring left free. Empty where the Hessian is not positive in them.
Vector newton_step(const Model& model, const std::vector<State>& states, const Vector& gradient, const Step& scoring) {
  const Skyline hessian = curvature_of(model, states, Curvature::kObserved);
  const SkylineFactor factor(hessian, scoring.held);
  if (factor.rank() < std::count(scoring.held.begin(), scoring.held.end(), false)) return {};
  Vector change = remainder(hessian, factor, gradient, scoring.change);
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

// Halves the step until the loss falls by a fair part of what the slope promises.
std::optional<Point> search(const Model& model, double loss, const Vector& gradient, const Vector& change, int tries) {
  const double slope = change.empty() ? 0 : dot(gradient, change);
  for (double share = 1; slope < 0 && tries > 0; --tries, share /= 2) {
    Point point = point_along(model, change, share);
    if (point.loss < loss + 0.1 * share * slope) return point;
  }
  return std::nullopt;
}

}  // namespace

void climb(Model& model) {
  // The loss is a sum over the fish, and so is its rounding error.
  const double tolerance = 1e-10 + 1e-14 * fish_in(*model.grid);
  Point here = point_along(model, Vector(model.layout.size), 0);
  model.values = here.values;
  model.converged = false;
  for (int iteration = 0; (iteration < kMostIterations) && (*model.budget > 0) && std::isfinite(here.loss);
       ++iteration) {
    const Vector gradient = gradient_of(model, here.states);
    const Skyline information = curvature_of(model, here.states, Curvature::kScoring);
    Step step = bounded_step(model, information, gradient, false);
    std::optional<Point> next;
    if (step.gain > tolerance && (step.gain < 10 || iteration > 5)) {
      next = search(model, here.loss, gradient, newton_step(model, here.states, gradient, step), 4);
    }
    if (!next && step.gain > tolerance) next = search(model, here.loss, gradient, step.change, 8);
    if (!next) {
      step = bounded_step(model, information, gradient, true);
      if (step.gain > tolerance) next = search(model, here.loss, gradient, step.change, 50);
    }
    model.converged = step.gain < 1e5 * tolerance && !next;
    if (!next) return;
    here = std::move(*next);
    model.values = here.values;
  }
}

}  // namespace annuli::cohort
