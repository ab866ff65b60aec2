// What a user must know before trusting the split.
#pragma once

#include "api/warning.hpp"
#include "methods/partition/analysis.hpp"

namespace annuli::partition {

// `psi_overlap` is the area under both psi's posterior and its prior.
Warnings warnings_about(const Analysis& analysis, const Cells& cells, const Options& options, double psi_overlap);

// Of a sample that is stratified, clustered or truncated, which this method cannot allow for.
void warn_of_design(Warnings& warnings, const Sample& sample);

}  // namespace annuli::partition
