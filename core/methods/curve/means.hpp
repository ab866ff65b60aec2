// Rows that give the mean and standard deviation of several fish, in place of their lengths.
#pragma once

#include "methods/curve/cells.hpp"

namespace annuli::curve {

// Appends pseudo-observations for the row's fish: normal scores, scaled to have exactly its mean and sum of squares.
// Those two are all that a fit with normal or cv errors sees. Under lognormal errors the logs get the mean and variance
// of the lognormal distribution that has the row's.
void add_pseudo_observations(const Record& mean, double sd, Errors errors, std::vector<Record>& records);

}  // namespace annuli::curve
