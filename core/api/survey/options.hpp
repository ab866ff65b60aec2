// The spec of the survey method, and the settings of its simulator.
#pragma once

#include "api/method.hpp"
#include "methods/survey/priors.hpp"
#include "methods/survey/yield.hpp"
#include "numerics/sampler/chain.hpp"

namespace annuli::survey {

struct ChosenFish {
  std::optional<std::uint32_t> line;  // Of the user's file. Without it, `cell` describes the fish.
  FishCell cell;
};

struct Options {
  std::optional<Spec::Names> models;
  std::optional<Spawning> spawning;
  SeasonalClock::Form season;
  UserPriors priors;
  std::optional<Fishery> fishery;
  std::vector<ChosenFish> fish;
  SamplerOptions sampler;
  double level;
  std::uint64_t seed;
};

inline constexpr int kOldestWinters = 200;

YearClass read_year_class(Spec& spec);
Options read_options(Spec& spec);

std::function<Simulation()> read_simulator(Spec& settings);

}  // namespace annuli::survey
