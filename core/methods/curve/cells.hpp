// The sample, reduced to what a fit needs: for each group and age, the count, mean and sum of squares.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "data/messages.hpp"
#include "data/moments.hpp"
#include "data/sample.hpp"
#include "methods/curve/options.hpp"

namespace annuli::curve {

// Fish of one group with the same age and length.
struct Record {
  double age;
  double length;
  double count;
};

// Of log length under lognormal errors.
struct AgeCell {
  double age;
  Moments length;
};

struct Group {
  std::string label;
  int code = 0;                 // Its value in the sample's group column.
  std::vector<Record> records;  // By age, then length.
  std::vector<Record> means;    // The rows, where they are means. `records` then holds pseudo-observations.
  std::vector<AgeCell> cells;
  double fish = 0;
  double longest = 0;
  std::size_t ages = 0;
};

// The data's own units, in which fits work so that those of the file do not matter.
struct Scales {
  double youngest;
  double oldest;
  double span;
  double longest;
  double fastest_rate;  // A K at which growth is over between any two ages.
};

struct Data {
  bool grouped = false;
  bool of_means = false;
  std::vector<Group> groups;
  double fish = 0;
  double log_length_sum = 0;  // Under lognormal errors.
  Scales scales{};
  std::vector<SkippedRows> skipped;
  std::size_t least_ages = 1;       // That a group needs.
  std::vector<Group> small_groups;  // Left out for having fewer.
};

// Beyond this many distinct ages in a group, neighbours are pooled.
inline constexpr std::size_t kMostExactAges = 2000;

// Pooled ages become two cells, at their mean age plus and minus its standard deviation and on their regression line.
// The sum of squares stays exact for any curve that is straight across the pool, which spans at most 1/500 of the ages.
std::vector<AgeCell> cells_of(std::span<const Record> records, Errors errors);

// Groups with fewer than `least_ages` distinct ages are left out.
Data summarise(const Sample& sample, Errors errors, std::size_t least_ages);

std::size_t distinct_ages(const Data& data);

// "Lake A (2 ages) and Lake B (1 age)", and "at least 3 distinct ages".
std::string small_groups_in_words(const Data& data);
std::string least_ages_in_words(const Data& data);

}  // namespace annuli::curve
