// Without shrinking, a cohort above a year's asymptote does not grow, and the likelihood has no gradient from it. A fit
// can therefore end at a local optimum in which a good year and a poor one are exchanged.
#pragma once

#include "methods/cohort/model.hpp"

namespace annuli::cohort {

// Escapes local optima: raises a no-growth year's asymptote, lowers an adjacent year's, refits, and keeps the result if
// the likelihood rises.
Model improve_by_exchanges(Model best);

}  // namespace annuli::cohort
