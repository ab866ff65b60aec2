// The search for the highest peak of a posterior, from starting values that need no user.
#pragma once

#include "methods/survey/model.hpp"
#include "numerics/sampler/posterior.hpp"

namespace annuli::survey {

struct Peaks {
  Mode highest;
  // The parameters at the other peaks that are nearly as high.
  std::vector<std::vector<double>> rivals;
};

Peaks find_peaks(const Posterior& posterior, const Model& model, const CellSample& sample);

// find_mode(), with a metric that a corner of the curve does not spoil.
Mode mode_from(const Posterior& posterior, const Model& model, const std::vector<std::vector<double>>& guesses);

// The one of `guesses` with the highest density.
std::vector<double> best_guess(const Posterior& posterior, const std::vector<std::vector<double>>& guesses);

// Whether the draws of some parameter all lie well to one side of the peak.
bool is_unvisited(std::span<const double> peak, const Model& model, const Draws& draws);

}  // namespace annuli::survey
