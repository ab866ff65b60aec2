// The growth curve and the seasonal clock, with their uncertainty.
#pragma once

#include "methods/survey/model.hpp"
#include "numerics/sampler/marginal.hpp"

namespace annuli::survey {

struct CurvePoint {
  double age;       // Effective.
  Marginal length;  // The median length at that age.
  Bounds single_fish;
};

// From age 0, or the first at which every draw has a length, to `oldest`.
std::vector<CurvePoint> growth_band(const Model& model, std::span<const Growth> draws, double oldest, double level);

struct SeasonPoint {
  double time;
  Marginal share;
};

std::vector<SeasonPoint> season_band(const SeasonalClock& clock, std::span<const Growth> draws, double level);

}  // namespace annuli::survey
