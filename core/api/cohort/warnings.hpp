// What a user must know before trusting a cohort fit.
#pragma once

#include "api/warning.hpp"
#include "methods/cohort/analysis.hpp"

namespace annuli::cohort {

Warnings warnings_about(const Analysis& analysis, const Sample& sample, const Grid& grid, const Options& options);

void warn_of_lone_clusters(Warnings& warnings, const Design& design, const Column& cluster, const Grid& grid);

void warn_of_failed_refits(Warnings& warnings, const std::vector<std::string>& years);

}  // namespace annuli::cohort
