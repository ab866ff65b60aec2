// Levenberg-Marquardt steps within bounds. It is written here because a step then costs time in proportion to the
// number of groups, where a general solver would cost its cube.
#pragma once

#include <functional>

#include "methods/curve/model.hpp"

namespace annuli::curve {

// Adds weight * gap^2 to the objective, to hold one group's curve to a condition.
struct Penalty {
  std::size_t group;
  std::function<CurveDual(const GroupCurve&)> gap;
  double weight;
};

struct Descent {
  // Stops when a step would gain less than this many units of -2 log-likelihood.
  double tolerance = 1e-13;
  int most_steps = 1000;
  ParameterSet held;
  const Penalty* penalty = nullptr;
};

struct Optimum {
  Coordinates coordinates;
  double objective = INFINITY;  // Without the penalty.
  double penalty = 0;
  bool converged = false;
};

Optimum minimise(const Model& model, Coordinates start, const Descent& descent = {});

// The objective's worth of one unit of -2 log-likelihood. Its floor serves fish that lie exactly on a curve.
inline double likelihood_unit(const Model& model, double objective) { return std::max(objective / model.fish, 1e-20); }

}  // namespace annuli::curve
