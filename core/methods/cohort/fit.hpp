// Fits the requested model by way of the simpler ones that it is compared with.
#pragma once

#include "methods/cohort/model.hpp"

namespace annuli::cohort {

// Constant, then yearly if asked for, then with classes if asked for. Each is nested in the next.
std::vector<Form> forms_of(const Options& options);
std::vector<Model> fit_models(const Grid& grid, const Options& options);

// The same model on a grid with fewer fish, starting from the full fit.
Model refit(const Model& fitted, const Grid& grid, const Options& options);

}  // namespace annuli::cohort
