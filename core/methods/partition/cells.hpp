// The sample as cells of one age and year, with the sums that each likelihood needs.
#pragma once

#include "data/moments.hpp"
#include "data/sample.hpp"
#include "methods/partition/options.hpp"
#include "numerics/quadrature.hpp"

namespace annuli::partition {

struct AgeCell {
  int age = 0;
  Moments lengths;
  Moments logs;
  double cubes = 0;         // About the mean.
  QuadratureRule distinct;  // For the mixture: the lengths in rising order, each with its fish.
};

// The fish caught in one year. In a constant environment, all years are one.
struct Survey {
  int year = 0;                // Counted from Cells::first_year. Its fish took their last step from year - 1.
  std::vector<AgeCell> cells;  // Youngest first.
};

struct Cells {
  std::vector<Survey> surveys;
  double first_year = 0;  // In which the oldest cohort had the length x0.
  int years = 0;          // With an effect of their own; 0 in a constant environment.
  int oldest = 0;
  double longest = 0;
  double fish = 0;
  double typical_cv = 0;  // These two are of length within an age: root mean squares over the fish.
  double typical_sd = 0;
  std::vector<SkippedRows> skipped;
};

// Skips age 0, and refuses what the model cannot describe.
Cells cells_of(const Sample& sample, const Options& options);

// One age over all years. Spread and skewness are those within a year; they are NaN for too few fish.
struct ObservedAge {
  double fish = 0;
  double mean;
  double sd;
  double skewness;
  double df = 0;
};
// By age, from 0 to the oldest.
std::vector<ObservedAge> observed_by_age(const Cells& cells);

}  // namespace annuli::partition
