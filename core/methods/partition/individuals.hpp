// The gamma distribution of k among individuals, as a quadrature rule.
//
// The nodes are evenly spaced in z = log(k / K) / cvK. The integrands are smooth and die away on both sides, so this
// trapezoid rule converges geometrically (Trefethen & Weideman 2014). It stays accurate as cvK goes to 0.
#pragma once

#include "methods/partition/parameters.hpp"

namespace annuli::partition {

// One node of the rule: the fish that have this k.
struct Individual {
  double z;
  double weight;            // They sum to 1.
  double log_weight_slope;  // By cvK.
  double k;
  double decay;  // exp(-k), the share of its length that a step keeps.
  double gain;   // What a step adds, in a usual year and with usual luck.
};

// Fills the list afresh, so that a caller can keep its memory.
void set_individuals(const Parameters& parameters, std::vector<Individual>& individuals);

}  // namespace annuli::partition
