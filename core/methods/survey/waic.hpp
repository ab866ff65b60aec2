// The widely applicable information criterion (Watanabe 2010), leave-one-out cross-validation, and the check of the
// sampler's likelihood against the finest one. All three use the same evaluations.
#pragma once

#include "methods/survey/fit.hpp"

namespace annuli::survey {

// Leaves out one fish at a time, however many share its cell.
struct Loo {
  double value = 0;  // On the scale of WAIC.
  double penalty = 0;
  double pareto_k = -HUGE_VAL;  // The highest,
  FishCell worst{};             // and the fish that has it.
  double high_k_count = 0;      // The fish whose Pareto k is too high.
};

struct Waic {
  double value;                // From the density of length, with the spawning time integrated out.
  double penalty;              // The sum over fish of the variance of the log density.
  double published;            // From the density of log length given the spawning time, with the paper's penalty.
  double high_variance_count;  // Fish whose variance is above 0.4, which makes WAIC unreliable (Vehtari et al. 2017).
  // The standard deviation over the draws of the error in the log likelihood that was sampled.
  double likelihood_error;
  // For each point, a fish's part of `value` and the number of fish. The points are the same for every model.
  std::vector<double> parts;
  std::vector<double> counts;
  Loo loo;
};

Waic waic_of(const Survey& survey, const Model& model, const FitSetup& setup, const Draws& draws);

// Of the difference between two models' values, from how it varies among the fish.
double standard_error_between(const Waic& first, const Waic& second);

}  // namespace annuli::survey
