// The integral over a tagged fish's unknown age at release, in Laslett's model.
//
// It is the trapezoid rule in the log of that age, which converges geometrically for a smooth integrand (Trefethen &
// Weideman 2014). Each fish has its own spacing and range. Unlike Gauss-Hermite nodes, these follow the long tail of a
// fish near its asymptote, and stay put while the parameters change a little.
#pragma once

#include <vector>

#include "growth/standard_form.hpp"

namespace annuli::increment {

struct Population {
  double asymptote;
  double rate;
  double spread;  // The square of cvLinf.
  double noise;   // The square of sigma.
  double mean_log_age;
  double sd_log_age;
  double offset;  // The curve's location on the scale of that age: ti, or 0 where the age counts from t0.
};

// A column for each value. Their number is even.
struct AgeNodes {
  // The share of Linf, with its first two derivatives by x = K (age - offset).
  using Shares = std::array<std::vector<double>, 3>;

  std::size_t size = 0;
  double step = 0;
  double highest = 0;         // Of the heights.
  std::vector<double> score;  // Of the log age, in its own distribution.
  std::vector<double> age;
  std::vector<double> height;  // The log of the integrand, without the determinant of the lengths' covariance.
  Shares at_release;
  Shares at_recapture;
};

struct Lengths {
  double release;
  double recapture;
  double liberty;
  bool release_alone = false;  // The recapture is not to be known.
};

// The tails that it drops are a thousandth in the log-likelihood of `pairs` such fish. It leaves no nodes where the
// integrand cannot be computed.
void place_nodes(const StandardForm& form, const Population& population, const Lengths& fish, double pairs,
                 AgeNodes& nodes);

}  // namespace annuli::increment
