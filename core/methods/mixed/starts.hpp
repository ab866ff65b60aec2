// Starting values, from curves fitted by least squares with all fish and groups pooled.
#pragma once

#include "methods/mixed/problem.hpp"

namespace annuli::mixed {

// The first is near the best pooled curve. The others vary the location, in which local optima differ.
std::vector<Eigen::VectorXd> starting_points(const Problem& problem);

}  // namespace annuli::mixed
