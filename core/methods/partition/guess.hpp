// Rough values from the cells' means and spreads, from which the search for the posterior's peak starts.
#pragma once

#include "methods/partition/priors.hpp"

namespace annuli::partition {

// Puts all of the spread down to luck.
Parameters rough_parameters(const Cells& cells, const Unknowns& unknowns);

// By year: about how well the data alone would fix its effect, as a precision.
std::vector<double> effect_precisions(const Cells& cells, const Parameters& rough);

}  // namespace annuli::partition
