// The spawning season: the time of year s has a von Mises density, proportional to exp(tau cos(2 pi (s - mu))).
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <tuple>

#include "numerics/quadrature.hpp"

namespace annuli::survey {

inline constexpr double kWeeksInYear = 365.25 / 7;

// Which fish share an age: those spawned in one calendar year, or in the year centred on one season's peak.
enum class YearClass : std::uint8_t { kCalendar, kSeason };

struct Spawning {
  double mu = 0;
  double tau = 0;
  YearClass year_class = YearClass::kCalendar;

  // A year class is spawned from this time until a year later.
  double earliest() const { return year_class == YearClass::kSeason ? mu - 0.5 : 0; }
  // A fish was spawned before it was caught.
  double latest(double winters, double time) const { return std::min(winters + time, earliest() + 1); }
};

// Up to a constant; 0 at the peak.
double log_spawning_density(Spawning spawning, double time);

// The integral of exp(log_spawning_density) between two times in [-0.5, 1.5].
double spawning_mass(Spawning spawning, double from, double to);

// The length of the season is the span around its peak that holds 95 % of the spawning.
double weeks_of(double tau);
// 0, which is even spawning, for 95 % of the year or more.
double tau_of(double weeks);

// The share of a season's fish that are spawned on the other side of 1 January from its peak.
double share_across_new_year(Spawning spawning);

struct SpawningNodes {
  int order;  // A piece between knots gets up to this many.
  // The rule is a Gauss rule in the variable log(pole_offset + latest - s). With the youngest age - t0 as the offset,
  // that variable is close to log length, in which the integrand is smoothest.
  double pole_offset = 1;
};

// Gauss rules whose weight function is the spawning density itself, so that a short season needs no more nodes than a
// long one. Each condenses a fine Gauss-Legendre rule (numerics/condensed_rule.hpp), and is cached.
class SpawningRules {
 public:
  // The integrand may have a corner at each knot of the seasonal clock, and with any, at the turn of the year.
  SpawningRules(Spawning spawning, std::span<const double> knots);

  // For the mean over the fish spawned before `latest`: the weights sum to 1.
  const QuadratureRule& before(double latest, SpawningNodes nodes);

 private:
  Spawning spawning_;
  std::vector<double> edges_;  // The earliest time, the corners, and a year after the earliest.
  std::map<int, QuadratureRule> legendre_;
  std::map<std::tuple<double, int, double>, QuadratureRule> rules_;
};

}  // namespace annuli::survey
