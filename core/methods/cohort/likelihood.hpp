// The loss (minus the log-likelihood, less a constant, plus the penalty of any constraints) and its exact derivatives.
// One backward pass along each cohort gives them (the adjoint method, or reverse-mode differentiation), in time
// proportional to the entries that are not zero.
#pragma once

#include "methods/cohort/model.hpp"
#include "numerics/skyline.hpp"

namespace annuli::cohort {

double loss_of(const Model& model, const std::vector<State>& states);
// For lengths in the user's unit.
double log_likelihood(const Model& model);

std::vector<double> gradient_of(const Model& model, const std::vector<State>& states);

enum class Curvature {
  kExpected,  // Fisher's information.
  kScoring,   // The same, with the positive curvature of smoothed kinks.
  kObserved,  // The Hessian, with all the curvature of those kinks.
  kScores     // The variance of the gradient under sampling weights: the middle of the sandwich estimator.
};
Skyline curvature_of(const Model& model, const std::vector<State>& states, Curvature kind);

// Fisher's information in the parameters that are not fixed, factorised.
SkylineFactor expected_information(const Model& model, const std::vector<State>& states);

}  // namespace annuli::cohort
