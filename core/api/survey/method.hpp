// The parts of survey_method(), one a file.
#pragma once

#include "api/method.hpp"
#include "methods/survey/options.hpp"

namespace annuli::survey {

Options read_options(Spec& spec);

// Fills into `spec` the defaults that depend on the data.
std::unique_ptr<Job> start_job(const Sample& sample, Options options, Spec spec);

std::function<Simulation()> read_simulator(Spec& settings);

schema::Result result_tables();

// For the simulator too.
YearClass read_year_class(Spec& spec);
SeasonalClock::Form read_season(Spec& spec, const std::string& help);
// Refuses a form that the curve lacks.
void check_form(const Spec& spec, const CurveChoice& choice);

}  // namespace annuli::survey
