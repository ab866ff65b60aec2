// The distribution of length at each age, as observed and as fitted, for plots.
#pragma once

#include "methods/partition/analysis.hpp"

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
// The likelihood's own density at the fitted moments. For an age seen in several years, their mixture.
std::vector<DensityPoint> fitted_densities(const Analysis& analysis, Likelihood likelihood);

}  // namespace annuli::partition
