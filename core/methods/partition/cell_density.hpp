// The three likelihoods for the lengths in a cell, each matched to a mean and a variance.
#pragma once

#include "methods/partition/cells.hpp"

namespace annuli::partition {

struct CellDensity {
  double log_density;
  double by_mean;  // These two are its derivatives.
  double by_variance;
};

CellDensity cell_density(Likelihood likelihood, const AgeCell& cell, double mean, double variance);

// Of one positive length.
double density_at(Likelihood likelihood, double length, double mean, double variance);

}  // namespace annuli::partition
