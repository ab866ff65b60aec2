// The rows of a table gathered into tagged fish, in units that make the fit independent of the user's.
//
// A stock is fitted just as a tagged fish is, so the solver knows it as a Fish. Each of its Captures is the mean length
// at one age, weighted by the number of fish, and has an AgeCell with the rest of what the likelihood needs.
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
  double root_count = 1;  // The square root of the number of lengths of which this is the mean.

  bool operator==(const Capture&) const = default;
};

// The fish of one stock and age.
struct AgeCell {
  double fish = 0;
  double squares = 0;  // Of their lengths about the mean.
  double longest = 0;
  std::uint32_t first = 0;  // Their rows in Tagged::members, from the shortest.
  std::uint32_t rows = 0;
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
  std::vector<Fish> fish;  // By number of captures, then by their ages and lengths. Stocks are in order of label.
  std::vector<Capture> captures;
  std::vector<std::uint32_t> rows;  // For each capture, its row in the sample.
  std::vector<Column> predictors;   // With one value a fish.
  Units units;
  double youngest = 0;
  double oldest = 0;
  double longest = 0;
  std::vector<ChangingPredictor> changing;
  std::vector<std::uint32_t> zero_length_lines;
  // These two are empty for tagged fish.
  std::vector<AgeCell> cells;          // One for each capture.
  std::vector<std::uint32_t> members;  // Rows of the sample.

  bool are_stocks() const { return !cells.empty(); }
  // The cells of so many captures, pooled. Their squares stay about each cell's own mean.
  AgeCell total_of(std::size_t first, std::size_t count) const;
  AgeCell total_of(const Fish& one) const { return total_of(one.first, one.count); }
  double lengths() const { return total_of(0, captures.size()).fish; }
  std::span<const Capture> captures_of(const Fish& one) const { return {captures.data() + one.first, one.count}; }
};

// `predictors` have one value a row. Refuses a sample that cannot show a curve.
Tagged gather_fish(const Sample& sample, const std::vector<Column>& predictors);

// The steps that stocks share with fish. The first makes one Fish an id, with a capture a row, by age and then length.
void group_by_tag(const Sample& sample, Tagged& tagged);
void rescale(const Sample& sample, Tagged& tagged);
void add_predictors(const Sample& sample, const std::vector<Column>& predictors, Tagged& tagged);

}  // namespace annuli::mixed
