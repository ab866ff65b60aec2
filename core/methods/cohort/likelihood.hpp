// The loss (minus the log-likelihood, less a constant, plus any fences) and its exact derivatives.
// One backward pass along each cohort gives them, in time proportional to the entries that are not zero.
#pragma once

#include "methods/cohort/model.hpp"
#include "numerics/dot.hpp"
#include "numerics/skyline.hpp"

namespace annuli::cohort {

double loss_of(const Model& model, const std::vector<State>& states);
// For lengths in the user's unit.
double log_likelihood(const Model& model);

std::vector<double> gradient_of(const Model& model, const std::vector<State>& states);

enum class Curvature {
  kExpected,  // Fisher's information.
  kScoring,   // The same, with the rounded corners that hold a step back.
  kObserved,  // The Hessian, with those corners too.
  kScores     // The variance of the gradient under sampling weights: the filling of the sandwich.
};
Skyline curvature_of(const Model& model, const std::vector<State>& states, Curvature kind);

}  // namespace annuli::cohort
