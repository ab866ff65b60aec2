// The fitted age and the residual of each cell, at the posterior's mode.
#pragma once

#include "methods/survey/model.hpp"

namespace annuli::survey {

struct CellFit {
  double effective_age;  // These two are means, given the length.
  double spawned;
  double spawned_sd;
  // The quantile residual (Dunn & Smyth 1996): the normal score of the length among all fish of its winters and time.
  // Under the model it is standard normal.
  double residual;
};

// `order` is that of the spawning rule.
std::vector<CellFit> cell_fits_of(const Model& model, const Growth& growth, std::span<const FishCell> cells, int order);

}  // namespace annuli::survey
