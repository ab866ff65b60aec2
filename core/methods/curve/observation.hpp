// Adds to the data how the fish were sampled, caught and aged, and refuses what cannot be right.
#pragma once

#include "methods/curve/cells.hpp"

namespace annuli::curve {

void check_combinations(const Sample& sample, const Options& options);

// Sets `sampling`, and each group's weights.
void apply_sampling_design(const Sample& sample, const Options& options, Data& data);

// None where least squares is the fit.
std::shared_ptr<const Observation> observation_of(const Options& options, std::vector<std::vector<int>> patterns,
                                                  const Data& data);

// The primary sampling units that have aged fish: in each group, or in the one class of all fish.
std::vector<double> aged_units(const Data& data, bool by_group);

}  // namespace annuli::curve
