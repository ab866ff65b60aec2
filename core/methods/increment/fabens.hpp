// Fabens's (1965) model: least squares on the length at recapture.
//
// A group's unknowns are its speed of growth at the mean release length, and K. For the logistic curve the first is
// 1 / Linf. Sigma follows those of all groups.
#pragma once

#include "methods/increment/model.hpp"

namespace annuli::increment {

std::unique_ptr<Model> fabens_model(const Cells& cells, const Options& options);
Peak fit_fabens(const Cells& cells, const Options& options);

// As in nonlinear regression: from the curve's slopes alone, with the variance on the residual degrees of freedom.
inference::Covariance least_squares_covariance(const Model& model, const Cells& cells,
                                               const inference::Maximum& maximum);

}  // namespace annuli::increment
