// Two doubles at a time, with the exponential and logarithm that hot loops need. The compiler's vector types give
// WebAssembly SIMD, SSE2 or plain code from this one source, and the same bits in each.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <numbers>

namespace annuli::simd {

using Pair = double __attribute__((vector_size(16)));
using Bits = std::uint64_t __attribute__((vector_size(16)));

inline Pair both(double value) { return Pair{value, value}; }
inline double total(Pair pair) { return pair[0] + pair[1]; }
inline Pair larger(Pair a, Pair b) { return a < b ? b : a; }

inline Pair load(const double* from) {
  Pair pair;
  std::memcpy(&pair, from, sizeof pair);
  return pair;
}

inline void store(double* to, Pair pair) { std::memcpy(to, &pair, sizeof pair); }

// 2^x for x up to 1023, to a relative error of 4e-13. Below -1000 it gives 2^-1000.
inline Pair exp2(Pair x) {
  constexpr auto c = [] {
    std::array<double, 11> taylor{1};
    for (std::size_t i = 1; i < taylor.size(); ++i) taylor[i] = taylor[i - 1] * std::numbers::ln2 / i;
    return taylor;
  }();
  // Adding this rounds to a whole number, and leaves it in the low bits with the exponent's bias.
  constexpr double kRounder = 0x1.8p52 + 1023;
  x = larger(x, both(-1000));
  const Pair rounded = x + kRounder;
  const Pair r = x - (rounded - kRounder);
  const Pair r2 = r * r;
  const Pair r4 = r2 * r2;
  // Estrin's grouping: a shorter chain of dependent steps than Horner's.
  const Pair low = (c[0] + c[1] * r) + r2 * (c[2] + c[3] * r);
  const Pair middle = (c[4] + c[5] * r) + r2 * (c[6] + c[7] * r);
  const Pair high = (c[8] + c[9] * r) + r2 * c[10];
  return (low + r4 * (middle + r4 * high)) * reinterpret_cast<Pair>(reinterpret_cast<Bits>(rounded) << 52);
}

// The natural logarithm of a positive, normal number, to 2e-14 and rounding.
inline Pair log(Pair x) {
  // x = 2^e m with m in [sqrt(1/2), sqrt(2)), and log m = 2 atanh((m - 1) / (m + 1)).
  constexpr std::uint64_t kRootOfHalf = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t kOne = 0x3ff0000000000000;
  constexpr std::uint64_t kTwoTo52 = 0x4330000000000000;
  constexpr std::uint64_t kFraction = 0x000fffffffffffff;
  const Bits shifted = reinterpret_cast<Bits>(x) + (kOne - kRootOfHalf);
  const Pair exponent = reinterpret_cast<Pair>((shifted >> 52) | kTwoTo52) - (0x1p52 + 1023);
  const Pair m = reinterpret_cast<Pair>((shifted & kFraction) + kRootOfHalf);
  const Pair s = (m - 1) / (m + 1);
  const Pair s2 = s * s;
  const Pair s4 = s2 * s2;
  const Pair low = (2 + s2 * (2.0 / 3)) + s4 * (2.0 / 5 + s2 * (2.0 / 7));
  const Pair high = (2.0 / 9 + s2 * (2.0 / 11)) + s4 * (2.0 / 13 + s2 * (2.0 / 15));
  return exponent * std::numbers::ln2 + s * (low + s4 * s4 * high);
}

}  // namespace annuli::simd
