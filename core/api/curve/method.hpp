// The parts of curve_method(), one a file.
#pragma once

#include "api/method.hpp"
#include "methods/curve/options.hpp"

namespace annuli::curve {

Options read_options(Spec& spec, Plan& plan);

// Fills into `spec` the defaults that depend on the data.
std::unique_ptr<Job> start_job(const Sample& sample, Options options, Spec spec);

std::function<Simulation()> read_simulator(Spec& settings);

schema::Result result_tables();

// For the simulator too. The flag is Options::cv_linear.
std::pair<Errors, bool> read_errors(Spec& spec);
Spec::Names curve_names();

}  // namespace annuli::curve
