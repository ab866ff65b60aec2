// The rows of the sample, sorted into pairs of lengths and aged fish.
#pragma once

#include "data/sample.hpp"
#include "methods/increment/options.hpp"

namespace annuli::increment {

inline constexpr double kFewestPairs = 5;

// Where a pair or an aged fish is in the sample.
struct Source {
  std::uint32_t line;  // Of a pair, that of its recapture.
  std::uint32_t group;
  std::uint32_t cluster;
  double count;
};

struct TagPair : Source {
  double release;
  double recapture;
  double liberty;      // In years.
  double date;         // Of the release; NaN where it is unknown.
  std::uint32_t fish;  // Successive pairs of one fish share it.

  double increment() const { return recapture - release; }
};

struct AgedFish : Source {
  double age;
  double length;
};

struct Tags {
  std::vector<TagPair> pairs;
  std::vector<AgedFish> aged;
  std::vector<std::string> groups;  // One empty label where there are none.
  bool grouped = false;
  bool clustered = false;
  bool dated = false;  // Every pair has its time of year.
  std::size_t liberty_unit = 0;
  std::vector<SkippedRows> skipped;
  std::vector<std::uint32_t> in_other_unit;  // The lines that are skipped for seeming to be so.
  std::vector<std::string> small_groups;     // Left out for having too few pairs.
};

// Refuses a sample that has too few pairs, or whose columns are in different units.
Tags tags_of(const Sample& sample, const Options& options);

}  // namespace annuli::increment
