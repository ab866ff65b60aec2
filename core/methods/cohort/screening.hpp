// Which rows the cohort model can use, and why it cannot use a table at all.
#pragma once

#include "data/sample.hpp"
#include "methods/cohort/options.hpp"

namespace annuli::cohort {

struct Screened {
  std::vector<std::size_t> rows;
  std::vector<SkippedRows> skipped;
  double first_year = 0;
  double first_age = 0;
  int years = 0;
  int ages = 0;
};

// Refuses fractional years or ages, a single year or age, a mistyped year, and a model too large to fit.
Screened screen(const Sample& sample, const Options& options);

}  // namespace annuli::cohort
