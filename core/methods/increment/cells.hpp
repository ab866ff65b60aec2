// The fish of one fit, with identical ones merged into cells.
#pragma once

#include "inference/likelihood.hpp"
#include "methods/increment/tags.hpp"

namespace annuli::increment {

// A column for each value, so that a kernel can take two cells at a time.
struct PairCells {
  std::vector<double> release;
  std::vector<double> increment;
  std::vector<double> liberty;
  std::vector<double> sine;  // See season_of().
  std::vector<double> cosine;
  inference::Observations observations;

  std::size_t size() const { return release.size(); }
};

struct AgedCells {
  std::vector<double> age;
  std::vector<double> length;
  inference::Observations observations;
};

// The sizes in which a fit works, so that the units of the file do not matter.
struct Scales {
  double shortest = HUGE_VAL;  // At release.
  double longest = 0;
  double mean_release = 0;
  double mean_liberty = 0;
  double speed = 0;  // The mean size of a year's increment.
  double increment_sd = 0;
  double increment_range = 0;
  double least_error = 0;  // The least standard deviation allowed for an increment.
};

struct Cells {
  std::vector<PairCells> pairs;  // By group.
  std::vector<AgedCells> aged;
  Scales scales;
  double pair_count = 0;
  double aged_count = 0;
  std::size_t clusters = 0;
};

// The groups of a fit. `of_code[code]` is the fit's group for each of the sample's, or none to leave that out.
using Grouping = std::vector<std::optional<std::size_t>>;

Cells cells_of(const Tags& tags, const Grouping& of_code);

// Given K, the growth on the curve's scale is linear in the speed at `origin`. This is its least-squares value.
double best_speed(const PairCells& pairs, LengthScale scale, double origin, double rate);

// The season adds u cos(2 pi w) times the first of these, and u sin(2 pi w) times the second, to a pair's time.
std::array<double, 2> season_of(const TagPair& pair);

}  // namespace annuli::increment
