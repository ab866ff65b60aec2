// The tables and warnings of the regression on a covariate.
#pragma once

#include "api/result.hpp"
#include "methods/cohort/analysis.hpp"

namespace annuli::cohort {

void add_covariate_tables(Result& result, const Analysis& analysis, const Grid& grid, const Options& options);

// It follows the other warnings, whose remedies it amends.
void warn_of_covariate(Warnings& warnings, const Analysis& analysis, const Sample& sample, const Grid& grid,
                       const Options& options);

}  // namespace annuli::cohort
