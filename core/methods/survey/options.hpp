// Growth from survey ages, after Spence & Turtle (2017). docs/methods/survey.md describes the options.
#pragma once

#include <optional>
#include <string>

#include "methods/survey/priors.hpp"
#include "methods/survey/yield.hpp"
#include "numerics/sampler/chain.hpp"

namespace annuli::survey {

struct ChosenFish {
  std::optional<std::uint32_t> line;  // Of the user's file. Without it, `cell` describes the fish.
  FishCell cell;
};

struct Options {
  std::optional<std::vector<std::string>> models;
  GrowthCurve curve = GrowthCurve();  // Without reference ages from the user, its own are both 0.
  std::optional<Spawning> spawning;
  SeasonalClock::Form season;
  UserPriors priors;
  std::optional<Fishery> fishery;
  std::vector<ChosenFish> fish;
  bool each_season;
  SamplerOptions sampler;
  double level;
  std::uint64_t seed;
};

inline constexpr int kOldestWinters = 200;
inline constexpr double kMostWeightPower = 10;

}  // namespace annuli::survey
