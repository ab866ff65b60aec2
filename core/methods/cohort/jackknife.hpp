// Croll & van Kooten's check of each survey's influence: the fit again without that year.
#pragma once

#include "methods/cohort/estimates.hpp"

namespace annuli::cohort {

struct Refit {
  bool converged;
  double k;
  std::vector<std::vector<Pair>> asymptotes;  // As in Estimates.

  bool failed() const { return !converged || std::isnan(k); }
};

Refit refit_without(int year_index, const Model& fitted, const Options& options);

}  // namespace annuli::cohort
