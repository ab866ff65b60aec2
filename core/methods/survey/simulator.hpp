// Fish from surveys of a stock that spawns over a season and may grow faster in part of the year.
#pragma once

#include <cstdint>

#include "methods/survey/model.hpp"

namespace annuli::survey {

inline constexpr double kSimulatedKnot = 0.75;
inline constexpr int kOldestSimulated = 14;

struct Stock {
  enum Surveys : std::uint8_t { kFirstAndLastQuarter, kAllYear };

  Growth growth;
  Spawning spawning;
  double mortality = 0.35;  // Sets how fast the numbers fall with age.
  Surveys surveys = kFirstAndLastQuarter;
  double rounding = 1;  // Lengths are multiples of this, unless it is 0.
  SeasonalClock clock{SeasonalClock::kPiecewise, {kSimulatedKnot}};
  GrowthCurve curve = GrowthCurve();

  Model model() const { return {kModels.back(), true, clock, spawning, curve}; }
};

// The curve must have a length at age 0.
std::vector<FishCell> simulate_fish(const Stock& stock, std::size_t fish, std::uint64_t seed);

}  // namespace annuli::survey
