// What a user must know before trusting the split.
#pragma once

#include "api/warning.hpp"
#include "methods/partition/analysis.hpp"

namespace annuli::partition {

// `psi_overlap` is the area under both psi's posterior and its prior.
Warnings warnings_about(const Analysis& analysis, const Cells& cells, const Options& options, double psi_overlap);

}  // namespace annuli::partition
