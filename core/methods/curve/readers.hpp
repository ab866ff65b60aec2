// How well the readers of ages agree (Campana et al. 1995).
#pragma once

#include "data/estimate.hpp"
#include "methods/curve/cells.hpp"

namespace annuli::curve {

// A point of the age-bias plot: what one reader gave the fish to which the first reader gave this age.
struct ReadAs {
  std::string reader;
  double age;
  double fish;
  Estimate mean;
};

// One reader of a pair gives the higher age more often than chance would have it.
struct ReaderBias {
  std::string higher;
  std::string lower;
  double times_higher;
  double times_lower;
};

struct Readers {
  double reread = 0;         // The fish with two readings or more.
  double agreement = kNone;  // The share of those on which all agree.
  double mean_cv = kNone;    // Chang's (1982) average coefficient of variation.
  std::vector<ReadAs> age_bias;
  std::vector<ReaderBias> biases;
};

// Of the fish in the fit.
Readers compare_readers(const Sample& sample, const Options& options, const Data& data);

}  // namespace annuli::curve
