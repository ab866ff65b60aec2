// What a user must know before trusting the split.
#pragma once

#include "api/warning.hpp"
#include "methods/partition/analysis.hpp"

namespace annuli::partition {

// By parameter, the area under both its posterior and its prior; 0 where it is not estimated.
using Overlaps = std::array<double, kNameCount>;

Warnings warnings_about(const Analysis& analysis, const Cells& cells, const Options& options, const Overlaps& overlaps);

// Of a sample that is stratified, clustered or truncated, which this method cannot allow for.
void warn_of_design(Warnings& warnings, const Sample& sample);

}  // namespace annuli::partition
