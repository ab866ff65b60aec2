// One group's fish, as distinct records and as cells.
#pragma once

#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "data/moments.hpp"
#include "methods/curve/options.hpp"

namespace annuli::curve {

// Fish of one group with the same age, length and readings.
struct Record {
  double age;
  double length;
  double count;
  std::uint32_t pattern = 0;  // Of Readings::patterns.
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
  std::vector<double> weights;  // By record, under a sampling design. Over all groups they sum to the number of fish.
  std::vector<AgeCell> cells;
  double fish = 0;
  double longest = 0;
  std::size_t ages = 0;
};

inline bool comes_before(const Record& a, const Record& b) {
  return std::tie(a.age, a.length, a.pattern) < std::tie(b.age, b.length, b.pattern);
}

// Sorts and merges its records, and counts its fish and ages.
void merge_identical(Group& group);

// Beyond this many distinct ages in a group, neighbours are pooled.
inline constexpr std::size_t kMostExactAges = 2000;

// Pooled ages become two cells, at their mean age plus and minus its standard deviation and on their regression line.
// The sum of squares stays exact for any curve that is straight across the pool, which spans at most 1/500 of the ages.
// Without weights, a record weighs its count.
std::vector<AgeCell> cells_of(std::span<const Record> records, std::span<const double> weights, Errors errors);

}  // namespace annuli::curve
