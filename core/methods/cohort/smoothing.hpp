// Without shrinking, growth is max(0, z), and the optimum often lies on that kink, where Newton's method stalls. So the
// kink is replaced by a parabola, and the optimum followed as the parabola narrows: smoothing with continuation.
#pragma once

#include "methods/cohort/model.hpp"

namespace annuli::cohort {

// The first half-width, as a share of the mean length. Wider is easier to fit, but takes more rounds to narrow.
inline constexpr double kUsualSmoothing = 1e-3;
// Log-likelihoods closer than this are taken as those of one optimum.
inline constexpr double kSameLogLikelihood = 1e-4;

// Finds a local optimum, with each cell's class held as it is. A model that may shrink has no kink, and takes one fit.
void fit_by_continuation(Model& model, double first_smoothing = kUsualSmoothing);

// Converged where the other is not, or else clearly more likely.
bool is_better(const Model& one, const Model& other);

}  // namespace annuli::cohort
