// The rows of a table gathered into tagged fish, in units that make the fit independent of the user's.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "data/sample.hpp"

namespace annuli::mixed {

struct Capture {
  double age;
  double length;

  bool operator==(const Capture&) const = default;
};

// Inside the method, the mean length is 1, the mean age is 0 and the ages have a standard deviation of 1/2.
struct Units {
  double length = 1;
  double time = 1;
  double mean_age = 0;

  double scaled_age(double age) const { return (age - mean_age) / time; }
  double user_age(double scaled) const { return mean_age + scaled * time; }
};

struct Fish {
  std::uint32_t tag;    // An index into the labels of the id column.
  std::uint32_t first;  // Its captures, from the youngest.
  std::uint32_t count;
  std::uint32_t record;  // Fish with identical captures share this number.
};

// Tags left out because a predictor changes from one capture to another.
struct ChangingPredictor {
  std::string column;
  std::vector<std::string> tags;
  std::vector<std::uint32_t> lines;
};

struct Tagged {
  std::vector<Fish> fish;  // By number of captures, then by their ages and lengths.
  std::vector<Capture> captures;
  std::vector<std::uint32_t> rows;  // For each capture, its row in the sample.
  std::vector<Column> predictors;   // With one value a fish.
  Units units;
  double youngest = 0;
  double oldest = 0;
  double longest = 0;
  std::vector<ChangingPredictor> changing;
  std::vector<std::uint32_t> zero_length_lines;

  std::span<const Capture> captures_of(const Fish& one) const { return {captures.data() + one.first, one.count}; }
};

// `predictors` have one value a row. Refuses a sample that cannot show a curve.
Tagged gather_fish(const Sample& sample, const std::vector<Column>& predictors);

}  // namespace annuli::mixed
