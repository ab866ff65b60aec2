// The expected increment of one step against length, for fish that differ in k: Figure 2 of Shelton & Mangel (2012).
//
//   increment = (1 - exp(-k)) (Linf (k / K)^(psi - 1) - length)
#pragma once

#include "data/estimate.hpp"
#include "methods/partition/parameters.hpp"

namespace annuli::partition {

struct Increment {
  int percentile;  // Of k among the fish.
  double k;        // Its posterior mean.
  double length;
  Estimate increment;  // In a usual year.
};

// For a low, the median and a high k: from x0 to the length at which that fish stops growing, or to well past the
// longest.
std::vector<Increment> increments_of(const std::vector<Parameters>& draws, double longest, double level);

}  // namespace annuli::partition
