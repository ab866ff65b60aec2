// Grows single fish, step by step, and measures each once.
#pragma once

#include <cstdint>

#include "data/simulated.hpp"
#include "methods/partition/parameters.hpp"

namespace annuli::partition {

struct Stock {
  Parameters parameters;  // Without effects: those are drawn.
  int fish;
  int ages;         // From 1, with equal samples.
  int years;        // Of surveys.
  double rounding;  // Lengths are multiples of this.
  std::uint64_t seed;
};

struct Surveys {
  std::vector<LengthCount> catches;
  std::vector<double> effects;  // By the year that a step leaves, from `ages` years before the first survey.
};

Surveys simulate_surveys(const Stock& stock);

// The measured length of one new fish after `age` steps, whose environments (1 in a usual year) start at `environment`.
double grow_fish(const Parameters& parameters, const double* environment, int age, Random& random);

}  // namespace annuli::partition
