// The spawning season: the time of year s has a density proportional to exp(tau cos(2 pi (s - mu))) on [0, 1).
#pragma once

#include <map>
#include <span>
#include <tuple>

#include "numerics/quadrature.hpp"

namespace annuli::survey {

inline constexpr double kWeeksInYear = 365.25 / 7;

struct Spawning {
  double mu = 0;
  double tau = 0;
};

// Up to a constant; 0 at the peak.
double log_spawning_density(Spawning spawning, double time);

// The integral of exp(log_spawning_density) between two times in [0, 1].
double spawning_mass(Spawning spawning, double from, double to);

// The length of the season is the span around its peak that holds 95 % of the spawning.
double weeks_of(double tau);
// 0, which is even spawning, for 95 % of the year or more.
double tau_of(double weeks);

// A fish of age 0 was spawned before it was caught.
inline double latest_spawning(double winters, double time) { return winters == 0 ? time : 1; }

struct SpawningNodes {
  int order;  // A piece between knots gets up to this many.
  // The rule is Gaussian in log(bend + latest - s). With the youngest age - t0 as the bend, that is close to log
  // length.
  double bend = 1;
};

// Gauss rules whose weight function is the spawning density itself, so that a short season needs no more nodes than a
// long one. Remembers the rules that it has made.
class SpawningRules {
 public:
  // The integrand may have a corner at each knot.
  SpawningRules(Spawning spawning, std::span<const double> knots)
      : spawning_(spawning), knots_(knots.begin(), knots.end()) {}

  // For the mean over the fish spawned before `latest`: the weights sum to 1.
  const QuadratureRule& before(double latest, SpawningNodes nodes);

 private:
  Spawning spawning_;
  std::vector<double> knots_;
  std::map<int, QuadratureRule> legendre_;
  std::map<std::tuple<double, int, double>, QuadratureRule> rules_;
};

}  // namespace annuli::survey
