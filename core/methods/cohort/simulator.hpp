// Surveys of a stock whose cohorts follow the model exactly (the paper's equation 7). Lengths are in mm.
#pragma once

#include <cstdint>
#include <vector>

#include "data/simulated.hpp"

namespace annuli::cohort {

struct Stock {
  int fish;
  int years;
  int ages;  // From 1.
  double k;
  double asymptote;
  double year_variation;  // The standard deviation of the log of the asymptote between years.
  double poor_year;       // The share by which the asymptote drops in the middle year.
  double spread;          // The long-run standard deviation of length, sqrt(K B / 2).
  double recruit_length;
  double recruit_spread;
  double recruit_variation;  // The standard deviation of the log of mean length at age 1 between cohorts.
  double mortality;          // Numbers in the sample fall by exp(-mortality) with each age.
  double length_bias;        // Within a cell, a fish is caught in proportion to exp(length_bias length / asymptote).
  bool has_covariate;
  double covariate_slope;  // The change in the asymptote for one unit, a standard deviation, of the covariate.
  int history;             // Picks the good and poor years and cohorts, which the seed leaves alone.
  std::uint64_t seed;
};

struct Surveys {
  std::vector<LengthCount> catches;  // Their sampling weights undo the length bias.
  std::vector<double> asymptotes;    // By the year that a step leaves.
  std::vector<double> covariate;     // By year; empty without one.
};

Surveys simulate_surveys(const Stock& stock);

// In an environment that never varies.
double usual_length(const Stock& stock, double age);

}  // namespace annuli::cohort
