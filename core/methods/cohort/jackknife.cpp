#include "methods/cohort/jackknife.hpp"

#include "methods/cohort/fit.hpp"

namespace annuli::cohort {

Refit refit_without(int year_index, const Model& fitted, const Options& options) {
  const Grid grid = without_year(*fitted.grid, year_index);
  Estimates estimates = estimates_of(refit(fitted, grid, options), options.level);
  return {estimates.converged, estimates.k.estimate.value, std::move(estimates.asymptotes)};
}

}  // namespace annuli::cohort
