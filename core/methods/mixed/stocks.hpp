// The rows of a table gathered into stocks, and within each into a cell an age.
#pragma once

#include "methods/mixed/tagged.hpp"

namespace annuli::mixed {

// As gather_fish(), where `id` names stocks, and a row may have a `count`.
Tagged gather_stocks(const Sample& sample, const std::vector<Column>& predictors);

// The share of the lengths that repeat an age of their tag, if some tag has more different lengths at one age than one
// fish would; otherwise 0.
double share_like_stocks(const Tagged& tagged);

}  // namespace annuli::mixed
