// The distribution of length at each age, as observed and as fitted, for plots.
#pragma once

#include "methods/partition/analysis.hpp"
#include "methods/partition/model.hpp"

namespace annuli::partition {

struct Bar {
  int age;
  double from;
  double to;
  double fish;
  double density;
};
std::vector<Bar> observed_bars(const Sample& sample, const Analysis& analysis);

struct DensityPoint {
  int age;
  double length;
  double density;
};
// The likelihood's own density: at the fitted moments, or for the mixture its mean over the draws. For an age seen in
// several years, their mean weighted by the fish.
std::vector<DensityPoint> fitted_densities(const Analysis& analysis, const Model& model,
                                           const std::vector<Parameters>& draws);

}  // namespace annuli::partition
