#include "growth/seasonal_clock.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace annuli {
namespace {

constexpr double kTwoPi = 2 * std::numbers::pi;

}  // namespace

SeasonTerms season_terms(const SeasonalClock& clock, double time) {
  if (clock.form == SeasonalClock::kSomers) {
    return {time, {std::sin(kTwoPi * time) / kTwoPi, (1 - std::cos(kTwoPi * time)) / kTwoPi}};
  }
  const double years = std::floor(time);
  time -= years;
  const std::vector<double>& knots = clock.knots;
  const std::size_t next = std::upper_bound(knots.begin(), knots.end(), time) - knots.begin();
  const double from = next > 0 ? knots[next - 1] : 0;
  const double to = next < knots.size() ? knots[next] : 1;
  const double along = (time - from) / (to - from);
  SeasonTerms result;
  if (next > 0) result.terms[next - 1] = 1 - along;
  (next < knots.size() ? result.terms[next] : result.fixed) = along;
  result.fixed += years;
  return result;
}

double share_by(const SeasonalClock& clock, const SeasonCoefficients& coefficients, double time) {
  return season_terms(clock, time).value(coefficients);
}

SeasonCoefficients somers_coefficients(double amplitude, double fastest) {
  return {amplitude * std::cos(kTwoPi * fastest), amplitude * std::sin(kTwoPi * fastest)};
}

}  // namespace annuli
