// Checks the user's rows, and decides which models can be fitted to them.
#pragma once

#include "data/sample.hpp"
#include "methods/survey/options.hpp"
#include "methods/survey/seasons.hpp"

namespace annuli::survey {

// By row, as fractions of the year. Empty when no column gives them.
std::vector<double> times_of_capture(const Sample& rows);

struct SeasonSample {
  SurveySeason season;
  CellSample sample;
};

// With fewer, a season alone would show little but the priors.
inline constexpr double kFewestFishInSeason = 20;

struct Intake {
  CellSample sample;
  std::vector<std::size_t> models;  // Indices into kModels, rising.
  std::vector<FishCell> chosen;     // Empty when the spec names no fish.
  std::vector<SkippedRows> skipped;
  // The lines with fractional ages, where those make the times of capture unusable.
  std::vector<std::uint32_t> fractional_ages;
  // With Options::each_season: those to fit alone, and those with too few fish or ages.
  std::vector<SeasonSample> seasons;
  std::vector<SurveySeason> thin_seasons;
};

Intake check_intake(const Sample& rows, const Options& options);

}  // namespace annuli::survey
