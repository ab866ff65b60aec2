// The three likelihoods for the lengths in a cell that are matched to a mean and a variance.
#pragma once

#include "methods/partition/cells.hpp"

namespace annuli::partition {

struct CellDensity {
  double log_density;
  double by_mean;  // These two are its derivatives.
  double by_variance;
};

CellDensity cell_density(Likelihood likelihood, const AgeCell& cell, double mean, double variance);

// Of one positive length.
double density_at(Likelihood likelihood, double length, double mean, double variance);

inline constexpr double kLogTwoPi = 1.8378770664093453;

// The part of a gamma's log density that depends on its shape alone, a log(a) - a - log Gamma(a), and its derivative.
ValueAndSlope shape_term(double a);

// Its terms cancel for large a, where Stirling's series is both more accurate and quicker (Abramowitz & Stegun 1964,
// 6.1.41 and 6.3.18).
inline constexpr double kLeastShapeForSeries = 15;  // The first term left out is then below 4e-12.
template <class T>
void shape_series(T a, T log_a, T& value, T& slope) {
  const T x = 1 / a;
  value = (log_a - kLogTwoPi) / 2 - x * (1.0 / 12 - x * x * (1.0 / 360 - x * x * (1.0 / 1260)));
  slope = x * (0.5 + x * (1.0 / 12 - x * x * (1.0 / 120 - x * x * (1.0 / 252))));
}

}  // namespace annuli::partition
