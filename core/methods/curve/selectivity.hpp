// Gear that catches some lengths more readily than others, and the lengths of one age that it then catches.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace annuli::curve {

// A normal distribution of length, or of log length.
struct LengthsAtAge {
  double mean;
  double sd;
  bool in_logs;

  double length_at(double z) const { return in_logs ? std::exp(mean + sd * z) : mean + sd * z; }
  double z_of(double length) const { return ((in_logs ? std::log(std::max(length, 0.0)) : length) - mean) / sd; }
};

// The fish of one age that are caught, by the moments of their standard score z. The defaults are those of all fish.
struct Caught {
  double log_share = 0;
  double mean = 0;
  double mean_square = 1;
  double variance = 1;
  double covariance = 0;       // Of z and its square.
  double square_variance = 2;  // Of the square.
  double mean_length = NAN;
};

// The product of its parts.
struct Selectivity {
  struct Logistic {
    double l50;
    double l95;

    double slope() const { return std::log(0.95 / 0.05) / (l95 - l50); }
  };

  double least = -HUGE_VAL;
  double most = HUGE_VAL;
  std::optional<Logistic> logistic;
  // Joined by straight lines, and level beyond the ends. The lengths rise, and the largest value is 1.
  std::vector<double> lengths;
  std::vector<double> values;

  // Minus infinity for a length that cannot be caught.
  double log_chance(double length) const;
  Caught caught_of(const LengthsAtAge& fish) const;
};

}  // namespace annuli::curve
