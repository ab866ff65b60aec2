// The fitted length in every cell. An empty cell gets one only from parameters that the user is shown.
#pragma once

#include "methods/cohort/estimates.hpp"

namespace annuli::cohort {

enum class Basis {
  kSampled,
  kProjected,       // Grown on from an earlier sample of its cohort.
  kBackCalculated,  // From a later sample.
  kCommon,          // Either, through a common value of several years.
  kUnknown
};

// In the user's unit.
struct FittedCell {
  double mean = kNone;
  double variance = kNone;
  Basis basis = Basis::kUnknown;
  double residual = kNone;  // The observed mean less the fitted one, in standard errors of the former.
};

std::vector<FittedCell> fitted_cells(const Model& model, const Estimates& estimates, const Options& options,
                                     const std::optional<CellErrors>& errors);

// A fitted mean or standard deviation of one cell that no fish of its age could have.
struct ImpossibleCell {
  int cell;
  bool is_mean;
  double value;
};

// Empties those values in `cells`, and returns them.
std::vector<ImpossibleCell> withhold_impossible(const Grid& grid, std::vector<FittedCell>& cells);

// Gives the starts that move with a common value the values that go with it.
void add_common_starts(const Grid& grid, const std::vector<FittedCell>& cells, Estimates& estimates);

}  // namespace annuli::cohort
