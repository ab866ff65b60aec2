// The Levenberg-Marquardt method (Levenberg 1944; Marquardt 1963), with an active set for the bounds. The normal
// equations are block-arrow, so a step costs time in proportion to the number of groups, where a general solver would
// cost its cube.
#pragma once

#include <functional>

#include "methods/curve/model.hpp"

namespace annuli::curve {

// A quadratic penalty: adds weight * violation^2 to the objective, to impose a constraint on one group's curve.
struct Penalty {
  std::size_t group;
  std::function<CurveDual(const GroupCurve&)> violation;
  double weight;
  double least_objective;  // Without the constraint. It puts the weight on the scale of a log-likelihood.
};

// Narrower bounds on one coordinate.
struct Confinement {
  int slot;
  std::vector<Link> links;  // By group.
};

struct MinimiseOptions {
  // Stops when a step would gain less than this many units of -2 log-likelihood.
  double tolerance = 1e-13;
  int most_steps = 1000;
  ParameterSet held;
  const Penalty* penalty = nullptr;
  const Confinement* confinement = nullptr;

  const Link& bounds(const Model& model, std::size_t group, int slot) const {
    return confinement != nullptr && confinement->slot == slot ? confinement->links[group] : model.links[slot];
  }
};

struct Optimum {
  Coordinates coordinates;
  double objective = INFINITY;  // Without the penalty.
  double penalty = 0;
  bool converged = false;
  std::vector<double> nuisance;  // Of a model with an observation.
};

Optimum minimise(const Model& model, Coordinates start, const MinimiseOptions& options = {});

// The same, without the care that a curve of two phases needs.
Optimum minimise_smooth(const Model& model, Coordinates start, const MinimiseOptions& options);

// The change in the objective that changes -2 log-likelihood by 1.
inline double likelihood_unit(const Model& model, double objective) {
  // Keeps it positive when the fish lie exactly on a curve.
  constexpr double kLeastUnit = 1e-20;
  return std::max(objective / model.fish, kLeastUnit);
}

}  // namespace annuli::curve
