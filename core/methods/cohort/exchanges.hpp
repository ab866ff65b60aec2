// Without shrinking, a cohort above a year's asymptote stands still and has no say in it. A fit can therefore settle
// with a good year and a poor one the wrong way round, where no small step leads out.
#pragma once

#include "methods/cohort/model.hpp"

namespace annuli::cohort {

// Restarts a settled model with each such year made good at a neighbour's expense, and keeps every gain.
Model improve_by_exchanges(Model best);

}  // namespace annuli::cohort
