// The parts of mixed_method(), one a file.
#pragma once

#include "api/method.hpp"
#include "methods/mixed/options.hpp"

namespace annuli::mixed {

Options read_options(Spec& spec);

// Fills into `spec` the defaults that depend on the data.
std::unique_ptr<Job> start_job(const Sample& sample, const Options& options, Spec spec);

std::function<Simulation()> read_simulator(Spec& settings);

schema::Result result_tables();

// Without predictors in the spec, the role `group` predicts every parameter. Fills that into the spec too.
Options with_group_as_predictor(Options options, const Sample& sample, Spec& spec);

Subjects read_subjects(Spec& spec);

// One of the curves that have a standard form, or Richards's.
const StandardCurve* read_curve(Spec& spec);

// As a spec writes it: "Pop:Cohort".
std::string term_in_spec(const NamedTerm& term);

// "Linf", "K", and "t0" or "ti".
std::string parameter_name(const StandardCurve* curve, int parameter);
// "sdLinf", "sdK", and "sdT0" or "sdTi".
std::string deviation_name(const StandardCurve* curve, int parameter);
// "corLinfK", "corLinfT0", ...
std::string correlation_name(const StandardCurve* curve, Pair pair);

}  // namespace annuli::mixed
