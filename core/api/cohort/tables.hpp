// The cohort method's statistics and tables.
#pragma once

#include "api/result.hpp"
#include "methods/cohort/analysis.hpp"

namespace annuli::cohort {

Result result_of(const Analysis& analysis, const Sample& sample, const Grid& grid, const Options& options);

// The fields `year` and `class` of an asymptote, where the model has them.
Row place_of(const Grid& grid, const Options& options, Form form, int in_class, int year_index);
const char* name_of(Status status);
// The value as a share of `maxLength`; absent without that option.
Cell limitation(const Options& options, double length);

}  // namespace annuli::cohort
