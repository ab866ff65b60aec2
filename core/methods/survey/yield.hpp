// Yield per recruit, carried through the posterior.
#pragma once

#include "growth/yield_per_recruit.hpp"
#include "methods/survey/model.hpp"
#include "numerics/sampler/marginal.hpp"

namespace annuli::survey {

struct Fishery {
  double a = 0;  // Weight = a length^b.
  double b = 0;
  std::vector<double> mortality;  // By age from 0.
  std::vector<double> selectivity;
};

struct YieldPosterior {
  std::vector<double> fishing;
  std::vector<Marginal> band;  // Of the yield at each fishing mortality.
  // In each draw.
  std::vector<ReferencePoint> f_max;
  std::vector<ReferencePoint> f_01;
};

// Refuses when the weights are too large to compute.
YieldPosterior yield_posterior(const Model& model, const Fishery& fishery, std::span<const Growth> draws, double level);

}  // namespace annuli::survey
