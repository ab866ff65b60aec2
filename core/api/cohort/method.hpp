// The parts of cohort_method(), one a file.
#pragma once

#include "api/method.hpp"
#include "methods/cohort/options.hpp"

namespace annuli::cohort {

Options read_options(Spec& spec, Plan& plan);

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options);

std::function<Simulation()> read_simulator(Spec& settings);

schema::Result result_tables();

}  // namespace annuli::cohort
