#include "numerics/simd.hpp"

namespace annuli::simd {
namespace {

// Safely above -1022, below which doubles are subnormal.
constexpr double kLowestPower = -1000;
// Doubles of this size are spaced 1 apart.
constexpr double kRoundingShift = 0x1.8p52;

constexpr Pair twice(double value) { return Pair{value, value}; }

// Chebyshev economisation (Lanczos 1956) of the Taylor series of 2^r on [-1/2, 1/2]: the terms of degree 12 down to 9
// are replaced by lower ones, which keeps nearly all their accuracy.
constexpr std::array<Pair, 9> power_series() {
  constexpr std::size_t kTerms = 13;
  std::array<double, kTerms> series{1};
  std::array<std::array<double, kTerms>, kTerms> chebyshev{{{1}, {0, 2}}};
  for (std::size_t n = 1; n < kTerms; ++n) series[n] = series[n - 1] * std::numbers::ln2 / n;
  for (std::size_t n = 2; n < kTerms; ++n) {
    for (std::size_t i = 0; i <= n; ++i)
      chebyshev[n][i] = (i > 0 ? 4 * chebyshev[n - 1][i - 1] : 0) - chebyshev[n - 2][i];
  }
  std::array<Pair, 9> economised{};
  for (std::size_t n = kTerms - 1; n >= economised.size(); --n) {
    const double share = series[n] / chebyshev[n][n];
    for (std::size_t i = 0; i <= n; ++i) series[i] -= share * chebyshev[n][i];
  }
  for (std::size_t i = 0; i < economised.size(); ++i) economised[i] = twice(series[i]);
  return economised;
}

constexpr std::array<Pair, 8> atanh_series() {
  std::array<Pair, 8> series{};
  for (std::size_t i = 0; i < series.size(); ++i) series[i] = twice(2.0 / (2 * i + 1));
  return series;
}

}  // namespace

constinit const Constants kConstants{power_series(), twice(kLowestPower), twice(kRoundingShift + kExponentBias),
                                     atanh_series()};

}  // namespace annuli::simd
