// The survey seasons: the parts of the year that can each be fitted alone.
#pragma once

#include "methods/survey/cells.hpp"

namespace annuli::survey {

struct SurveySeason {
  double first;  // Time of capture.
  double last;
};

// From 0 for January.
int month_of(double time);

// A season ends where six weeks pass without a fish, and at the year's end, when ages change. One that lasts over four
// months is cut at the quarters. The times must rise.
std::vector<SurveySeason> seasons_of(std::span<const double> times);

CellSample fish_in(const CellSample& sample, SurveySeason season);

}  // namespace annuli::survey
