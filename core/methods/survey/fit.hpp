// From a sample and a model to a posterior that is ready to sample.
//
//   const FitSetup setup = set_up_fit(survey, model);
//   const Posterior posterior = posterior_of(survey, model, setup);
//   const Chain chain = run_chain(posterior, setup.mode, options, random);
#pragma once

#include "methods/survey/priors.hpp"
#include "methods/survey/quadrature_orders.hpp"
#include "methods/survey/reparameterisation.hpp"

namespace annuli::survey {

struct Survey {
  CellSample sample;
  std::vector<Block> blocks;
  UserPriors priors;
};

// What must be known of a posterior before it is sampled.
struct FitSetup {
  Mode mode;
  std::vector<QuadratureOrders> orders;  // By block.
  double middle_of_ts = 0.5;             // The centre of the default prior of ts.
  RidgeProfile profile;
  std::vector<std::vector<double>> rival_peaks;  // See Peaks.
};

// Finds the mode, the ridge and the quadrature orders. Refuses priors that rule out the data.
FitSetup set_up_fit(const Survey& survey, const Model& model);

Posterior posterior_of(const Survey& survey, const Model& model, const FitSetup& setup);

// The growth in at most `most` draws, evenly spread.
std::vector<Growth> growth_in(const Model& model, const Draws& draws, std::size_t most);

}  // namespace annuli::survey
