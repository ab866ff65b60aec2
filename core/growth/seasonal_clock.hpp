// f(x): the share of a year's growth that is done by the time of year x, with f(0) = 0 and f(x + 1) = f(x) + 1.
// Every form is linear in its coefficients: f(x) = fixed(x) + sum of coefficient_k term_k(x).
#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace annuli {

// The von Mises form is a Fourier series. Up to this concentration, at which 95 % of a year's growth takes seven and a
// half weeks, these harmonics give f to 1e-7.
inline constexpr double kMostConcentration = 20;
inline constexpr std::size_t kHarmonics = 24;

using SeasonCoefficients = std::array<double, 2 * kHarmonics>;

struct SeasonalClock {
  enum Form : std::uint8_t {
    kPiecewise,  // Linear between knots. The parameters are f at the knots. With no knots, f(x) = x.
    kSomers,     // Somers (1988): f(x) = x + C (sin(2 pi (x - ts)) + sin(2 pi ts)) / (2 pi).
    kVonMises    // The von Mises distribution function: f'(x) is proportional to exp(kappa cos(2 pi (x - ts))).
  };
  Form form = kPiecewise;
  std::vector<double> knots;  // Rising, in (0, 1). Empty for the smooth forms.

  // A smooth form has two parameters: its strength, C or kappa, and the time of fastest growth ts.
  bool is_smooth() const { return form != kPiecewise; }
  std::size_t parameters() const { return is_smooth() ? 2 : knots.size(); }
  std::size_t terms() const { return form == kVonMises ? 2 * kHarmonics : parameters(); }
  // The terms before those at the end of the series that are too small to count.
  std::size_t terms_in_use(const SeasonCoefficients& coefficients) const;
};

struct SeasonTerms {
  double fixed = 0;
  std::size_t size = 0;
  SeasonCoefficients terms{};

  double value(const SeasonCoefficients& coefficients) const {
    return std::inner_product(terms.begin(), terms.begin() + size, coefficients.begin(), fixed);
  }
};

SeasonTerms season_terms(const SeasonalClock& clock, double time);
// f(time).
double share_by(const SeasonalClock& clock, const SeasonCoefficients& coefficients, double time);

SeasonCoefficients season_coefficients(const SeasonalClock& clock, std::span<const double> parameters);

// The chain rule, from derivatives by the `coefficients` to those by the `parameters` that gave them.
void chain_season(const SeasonalClock& clock, std::span<const double> parameters,
                  const SeasonCoefficients& coefficients, const SeasonCoefficients& by_coefficients,
                  std::span<double> by_parameters);

}  // namespace annuli
