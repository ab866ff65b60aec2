// The parts of curve_method().
#pragma once

#include "api/method.hpp"
#include "methods/curve/options.hpp"

namespace annuli::curve {

class Analysis;

Options read_options(Spec& spec);
Errors read_errors(Spec& spec);
Spec::Names curve_names();
Result result_of(const Analysis& analysis);
std::function<Simulation()> read_simulator(Spec& settings);

}  // namespace annuli::curve
