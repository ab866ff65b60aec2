// A cohort fit in two stages: the models, and then the jackknife's refits, one task a year.
#pragma once

#include "api/method.hpp"
#include "methods/cohort/options.hpp"

namespace annuli::cohort {

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options);

}  // namespace annuli::cohort
