// Checks the user's rows, and settles what can be fitted to them.
#pragma once

#include "api/survey/options.hpp"

namespace annuli::survey {

std::vector<Role> roles();

// By row, as fractions of the year. Empty when no column gives them.
std::vector<double> times_of_capture(const Sample& rows);

struct Intake {
  CellSample sample;
  std::vector<std::size_t> models;  // Indices into kModels, rising.
  std::vector<FishCell> chosen;     // Empty when the spec names no fish.
  std::vector<SkippedRows> skipped;
  Warnings warnings;
};

Intake take_in(const Sample& rows, const Options& options);

}  // namespace annuli::survey
