// The stages of a fit: the models, a level of nesting at a time, and then the validation of the one reported.
#pragma once

#include "api/method.hpp"
#include "api/mixed/options.hpp"

namespace annuli::mixed {

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options, Spec spec);

}  // namespace annuli::mixed
