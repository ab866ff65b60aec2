// The sampling design of a series of surveys, and the weights that it gives the fish.
#pragma once

#include "data/sampling_design.hpp"
#include "methods/cohort/grid.hpp"

namespace annuli::cohort {

// Fish of one cell of the grid and one length. They are a cell of the SamplingDesign.
struct LengthGroup {
  int cell;
  double length;
};

struct Design {
  std::vector<LengthGroup> groups;
  CellMembers members;
  SamplingDesign sampling;
  // The clusters, or without any the fish, that have fish in the fit.
  std::vector<double> units_by_cell;
  std::vector<double> units_by_year;
  double aged_units = 0;
};

// None without a cluster or a subsample. Refuses clusters of which no cell has two.
std::optional<Design> design_of(const Sample& sample, const Screened& screened, const Options& options);

// By row: the sampling weight of each of its fish, raised under a subsample.
std::vector<double> row_weights(const Sample& sample, const Screened& screened, const std::optional<Design>& design);

// Under a subsample the fish are raised to their year's catch, and each year then counts as its number of aged fish.
// With Subsample::balance_ages, so does each age over all years. Other designs leave the grid as it is without them.
Grid grid_of(const Sample& sample, const Screened& screened, const std::optional<Design>& design);

}  // namespace annuli::cohort
