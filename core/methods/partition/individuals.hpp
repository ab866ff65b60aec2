// The gamma distribution of k among individuals, as a quadrature rule.
//
// The nodes are evenly spaced in z = log(k / K) / cvK. The integrands are smooth and die away on both sides, so this
// trapezoid rule converges geometrically (Trefethen & Weideman 2014). It stays accurate as cvK goes to 0.
#pragma once

#include "methods/partition/parameters.hpp"

namespace annuli::partition {

struct Remainder {
  double value;
  double slope;
};

// f(u) = (exp(u) - 1 - u) / u^2, given exp(u). The density of z is proportional to exp(-z^2 f(cvK z)).
inline Remainder exp_remainder(double u, double exponential) {
  constexpr double kSeriesLimit = 0.02;  // Below it the closed form cancels, and the Taylor series is used.
  if (std::abs(u) < kSeriesLimit) {
    return {1.0 / 2 + u * (1.0 / 6 + u * (1.0 / 24 + u * (1.0 / 120 + u * (1.0 / 720 + u * (1.0 / 5040))))),
            1.0 / 6 + u * (1.0 / 12 + u * (1.0 / 40 + u * (1.0 / 180 + u * (1.0 / 1008))))};
  }
  const double inverse = 1 / u;
  const double value = (exponential - 1 - u) * inverse * inverse;
  return {value, ((exponential - 1) * inverse - 2 * value) * inverse};
}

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
