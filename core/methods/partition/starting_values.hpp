// Rough values from the cells' means and spreads, from which the search for the posterior's mode starts.
#pragma once

#include "methods/partition/priors.hpp"

namespace annuli::partition {

// Attributes all of the spread to cvW.
Parameters starting_values(const Cells& cells, const Unknowns& unknowns);

// By year: about how well the data alone would fix its effect, as a precision.
std::vector<double> effect_precisions(const Cells& cells, const Parameters& start);

}  // namespace annuli::partition
