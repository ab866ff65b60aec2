// f(x): the share of a year's growth that is done by the time of year x, with f(0) = 0 and f(x + 1) = f(x) + 1.
// Both forms are linear in their coefficients: f(x) = fixed(x) + sum of coefficient_k term_k(x).
#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

namespace annuli {

// The most knots that a clock can have.
inline constexpr std::size_t kMostSeasonTerms = 6;
using SeasonCoefficients = std::array<double, kMostSeasonTerms>;

struct SeasonalClock {
  enum Form : std::uint8_t {
    kPiecewise,  // Linear between knots; the coefficients are f at the knots. With no knots, f(x) = x.
    kSomers      // Somers (1988): f(x) = x + C (sin(2 pi (x - ts)) + sin(2 pi ts)) / (2 pi).
  };
  Form form = kPiecewise;
  std::vector<double> knots;  // Rising, in (0, 1). Empty for Somers's form.

  std::size_t size() const { return form == kSomers ? 2 : knots.size(); }
};

struct SeasonTerms {
  double fixed = 0;
  SeasonCoefficients terms{};

  double value(const SeasonCoefficients& coefficients) const {
    return std::inner_product(terms.begin(), terms.end(), coefficients.begin(), fixed);
  }
};

SeasonTerms season_terms(const SeasonalClock& clock, double time);
// f(time).
double share_by(const SeasonalClock& clock, const SeasonCoefficients& coefficients, double time);

// C cos(2 pi ts) and C sin(2 pi ts), for the amplitude C in [0, 1] and the time of fastest growth ts.
SeasonCoefficients somers_coefficients(double amplitude, double fastest);

}  // namespace annuli
