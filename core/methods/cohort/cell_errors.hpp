// The sampling errors of the cells' summaries under a design. The fit sees the fish only through those summaries, so
// the errors of every model follow from these.
#pragma once

#include "methods/cohort/design.hpp"

namespace annuli::cohort {

// A cell's summaries: its mean, its mean square about the full sample's mean, and the logarithm of its share of its
// year's weight. In a vector of them, those of cell c start at kSummaries * c.
enum Summary { kMean, kSquare, kShare, kSummaries };

struct CellErrors {
  // By year, the covariance of its summaries, row by row, from the units that have fish in no other year.
  std::vector<std::vector<double>> within_years;
  // Each other unit's effect on the summaries, as of a station fished every year. Their outer products add to that.
  std::vector<SparseVector> across_years;
  std::vector<double> units_by_cell;
  std::vector<double> units_by_year;
  double df = 1;  // Of the whole design: its units, less one for each year that has units of its own.
  // By cell: the variance of its mean, from its own units.
  std::vector<double> of_means;
  // Between two fish of one cluster and cell, over all cells. It stands in where a cell has too few clusters.
  double correlation = 0;
  // How many cell means vary as one, on average, because they share clusters.
  double redundancy = 1;
};

// By the jackknife, with the weights made afresh, or by linearisation where the design prefers that.
CellErrors cell_errors_of(const Design& design, const Grid& grid);

// A cell with one unit shows no sampling error, and a handful of fish show far too little in their squares. Such
// summaries have no part in the covariances above, and take their errors from the model.
bool shows_error(const CellErrors& errors, const Grid& grid, int cell, Summary summary);

// The variance of a cell's observed mean, where single lengths have this variance.
double variance_of_mean(const CellErrors& errors, const Grid& grid, int cell, double variance);

}  // namespace annuli::cohort
