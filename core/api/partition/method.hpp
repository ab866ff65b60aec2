// The parts of partition_method(), one a file.
#pragma once

#include <array>

#include "api/method.hpp"
#include "methods/partition/options.hpp"

namespace annuli::partition {

Options read_options(Spec& spec);

std::unique_ptr<Job> start_job(const Sample& sample, const Options& options);

std::function<Simulation()> read_simulator(Spec& settings);

schema::Result result_tables();

struct Description {
  Range range;
  const char* help;
};

// In the order of the names.
inline constexpr std::array<Description, kNameCount> kDescriptions{{
    {{0, 50, true}, "The mean of the individuals' growth coefficients k, a step."},
    {{0, 1e30, true}, "The asymptote of a fish with the mean k."},
    {{0, 1}, "Lasting differences between individuals: the coefficient of variation of k."},
    {{0, 10}, "Luck: the coefficient of variation of what one step adds."},
    {{0, 1}, "How far an active fish also gets more food, from 0 (not at all) to 1 (in full)."},
    {{0, 1e30}, "The length at age 0."},
    {{0, 10, true}, "The standard deviation of log gamma between years."},
    {{0, 1e30}, "The standard deviation of the error in a measured length."},
    {{0, 1e30}, "The standard deviation of the length at age 0."},
}};

}  // namespace annuli::partition
