#include "numerics/simd.hpp"

namespace annuli::simd {
namespace {

constexpr Pair twice(double value) { return Pair{value, value}; }

// The Taylor series of 2^r, with its terms of degree 12 down to 9 traded for lower ones through the Chebyshev
// polynomials of [-1/2, 1/2]. That keeps nearly all their accuracy.
constexpr std::array<Pair, 9> power_series() {
  constexpr std::size_t kTerms = 13;
  std::array<double, kTerms> series{1};
  std::array<std::array<double, kTerms>, kTerms> chebyshev{{{1}, {0, 2}}};
  for (std::size_t n = 1; n < kTerms; ++n) series[n] = series[n - 1] * std::numbers::ln2 / n;
  for (std::size_t n = 2; n < kTerms; ++n) {
    for (std::size_t i = 0; i <= n; ++i)
      chebyshev[n][i] = (i > 0 ? 4 * chebyshev[n - 1][i - 1] : 0) - chebyshev[n - 2][i];
  }
  std::array<Pair, 9> kept{};
  for (std::size_t n = kTerms - 1; n >= kept.size(); --n) {
    const double share = series[n] / chebyshev[n][n];
    for (std::size_t i = 0; i <= n; ++i) series[i] -= share * chebyshev[n][i];
  }
  for (std::size_t i = 0; i < kept.size(); ++i) kept[i] = twice(series[i]);
  return kept;
}

constexpr std::array<Pair, 8> atanh_series() {
  std::array<Pair, 8> series{};
  for (std::size_t i = 0; i < series.size(); ++i) series[i] = twice(2.0 / (2 * i + 1));
  return series;
}

}  // namespace

constinit const Constants kConstants{power_series(), twice(-1000), twice(0x1.8p52 + 1023), atanh_series()};

}  // namespace annuli::simd
