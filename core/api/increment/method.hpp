// The parts of increment_method(), one a file.
#pragma once

#include "api/method.hpp"
#include "methods/increment/options.hpp"

namespace annuli::increment {

Options read_options(Spec& spec);

// Fills into `spec` the defaults that depend on the data.
std::unique_ptr<Job> start_job(const Sample& sample, const Options& options, Spec spec);

std::function<Simulation()> read_simulator(Spec& settings);

schema::Result result_tables();

}  // namespace annuli::increment
