// The lengths of each cell beside its fitted normal: Figure A3 of Croll & van Kooten (2022).
#pragma once

#include "methods/cohort/cells.hpp"

namespace annuli::cohort {

struct HistogramBar {
  int cell;
  double from;
  double to;
  double observed;  // Its share of the cell's weighted fish.
  double fitted;    // Its probability under the cell's normal; NaN if that was withheld.
};

// By cell and then by length: every bar within three fitted standard deviations, and those beyond that hold fish.
// `weights` are by row.
std::vector<HistogramBar> histograms_of(const Sample& sample, const Screened& screened, const Grid& grid,
                                        const std::vector<double>& weights, const std::vector<FittedCell>& cells);

}  // namespace annuli::cohort
