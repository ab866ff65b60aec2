// From the fitted models to the result.
#pragma once

#include "api/result.hpp"
#include "methods/cohort/analysis.hpp"
#include "methods/cohort/jackknife.hpp"

namespace annuli::cohort {

// "age up to 3".
std::string class_name(const Options& options, std::size_t in_class);

Result result_of(const Analysis& analysis, const Sample& sample, const Grid& grid, const Options& options);

void report_sampling(Result& result, const Design& design, const Sample& sample, const Grid& grid);

// `refits` has one for each sampled year, or none.
void report_jackknife(Result& result, const std::vector<Refit>& refits, const Model& fitted, const Options& options);

}  // namespace annuli::cohort
