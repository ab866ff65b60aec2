// What the sample says without any curve: the mean length at each whole age, and the age-length key.
#pragma once

#include "data/estimate.hpp"
#include "methods/curve/cells.hpp"

namespace annuli::curve {

struct MeanLength {
  std::size_t group;
  double age;       // Whole.
  double mean_age;  // With its fractions.
  double fish = 0;  // Aged.
  Estimate length;  // Without an interval where one fish or one cluster has them all.
  double sd = kNone;
  double share = 0;  // Of its group's catch.
};

// Raised by the sampling design, if there is one. Empty if there would be over 10,000.
std::vector<MeanLength> mean_lengths_at_age(const Data& data, double level);

struct KeyCell {
  std::size_t group;
  LengthBins::Bin bin;
  double age;
  double aged = 0;
  double raised = 0;
  double share = 0;  // Of its group's fish in the bin.
};

// By group, stratum, bin and age. Empty without a subsample.
std::vector<KeyCell> age_length_key(const Data& data);

}  // namespace annuli::curve
