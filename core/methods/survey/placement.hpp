// Where each cell lies against the curve at the posterior's peak: its likely age, and its residual.
#pragma once

#include "methods/survey/model.hpp"

namespace annuli::survey {

struct Placement {
  double effective_age;  // These two are means, given the length.
  double spawned;
  double spawned_sd;
  // The normal score of the length among all fish of its winters and time. Under the model it is standard normal.
  double residual;
};

// `order` is that of the spawning rule.
std::vector<Placement> placements_of(const Model& model, const Growth& growth, std::span<const FishCell> cells,
                                     int order);

}  // namespace annuli::survey
