// The posterior in the coordinates that the sampler moves in, and the way back from those to the parameters.
#pragma once

#include "methods/partition/mixture_likelihood.hpp"
#include "methods/partition/priors.hpp"
#include "methods/partition/spread_coordinates.hpp"
#include "numerics/sampler/posterior.hpp"

namespace annuli::partition {

// The coordinates are the estimated parameters in the order of their names, and then one for each year's effect.
struct Model {
  const Cells* cells;
  Likelihood likelihood;
  Unknowns unknowns;
  Parameters start;
  std::array<int, kNameCount> coordinate{};  // Among the coordinates; -1 for a fixed parameter.
  int first_effect = 0;
  std::optional<SpreadCoordinates> spreads;  // They then take the places of cvK and cvW.
  std::vector<double> effect_precisions;
  Orders orders;  // Of the mixture.
};

// The cells must outlive the model, and the model its posterior.
Model model_of(const Cells& cells, const Options& options);
Posterior posterior_of(const Model& model);

// Several points, since the posterior may have modes at both low and high psi.
std::vector<std::vector<double>> guesses_for(const Model& model);

Parameters parameters_at(const Model& model, std::span<const double> point);

}  // namespace annuli::partition
