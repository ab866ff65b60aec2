// What the simulators share: the ages in a catch, and lengths as they are recorded.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "numerics/random.hpp"

namespace annuli {

inline constexpr int kFirstSimulatedYear = 2001;

// The relative numbers at each of so many ages, from 1 at the youngest, under a constant mortality a year.
inline std::vector<double> survivors(int ages, double mortality) {
  std::vector<double> numbers(ages);
  for (int age = 0; age < ages; ++age) numbers[age] = std::exp(-mortality * age);
  return numbers;
}

// To the nearest multiple of `step`, and at least one step. A step of 0 leaves the length exact.
inline double recorded_length(double length, double step = 1) {
  // Dividing by 100 gives the nearest double to a length in hundredths, where multiplying by 0.01 may not.
  return step > 0 ? std::max(1.0, std::round(length / step)) / (1 / step) : length;
}

// The fish of one length in one survey's sample of one age.
struct LengthCount {
  int year;
  int age;
  double length;
  int count;
  double sampling_weight = 1;
};

// Measures so many fish, each with the length that `next_length()` gives, and counts them by rising length.
template <class NextLength>
std::vector<LengthCount> length_frequencies(int year, int age, int fish, double step, NextLength next_length) {
  std::map<double, int> counts;
  for (int i = 0; i < fish; ++i) ++counts[recorded_length(next_length(), step)];
  std::vector<LengthCount> rows;
  rows.reserve(counts.size());
  for (const auto& [length, count] : counts) rows.push_back({year, age, length, count});
  return rows;
}

}  // namespace annuli
