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

// Of an IEEE 754 double.
inline constexpr int kFractionBits = 52;
inline constexpr int kExponentBias = 1023;

inline Pair both(double value) { return Pair{value, value}; }
inline double total(Pair pair) { return pair[0] + pair[1]; }
inline Pair larger(Pair a, Pair b) { return a < b ? b : a; }

inline Pair load(const double* from) {
  Pair pair;
  std::memcpy(&pair, from, sizeof pair);
  return pair;
}

inline void store(double* to, Pair pair) { std::memcpy(to, &pair, sizeof pair); }

// Defined in simd.cpp, so that they are loaded once before a loop. V8 builds a vector literal afresh at every use.
struct Constants {
  std::array<Pair, 9> power_series;  // Of 2^r, for r in [-1/2, 1/2].
  Pair lowest_power;
  Pair rounder;  // Adding it rounds to a whole number, and leaves that in the low bits with the exponent's bias.
  std::array<Pair, 8> atanh_series;  // Of 2 atanh(s) / s, in s^2.
};
extern const Constants kConstants;

// 2^x for x up to 1023, to a relative error of 2e-12. Below -1000 it gives 2^-1000.
inline Pair exp2(Pair x) {
  // Range reduction: 2^x = 2^n 2^r, with n = round(x) written straight into the exponent's bits.
  const auto& c = kConstants.power_series;
  x = larger(x, kConstants.lowest_power);
  const Pair rounded = x + kConstants.rounder;
  const Pair r = x - (rounded - kConstants.rounder);
  const Pair r2 = r * r;
  const Pair r4 = r2 * r2;
  // Estrin's (1960) scheme: a shorter chain of dependent operations than Horner's rule.
  const Pair low = (c[0] + c[1] * r) + r2 * (c[2] + c[3] * r);
  const Pair high = (c[4] + c[5] * r) + r2 * (c[6] + c[7] * r);
  return (low + r4 * (high + r4 * c[8])) * reinterpret_cast<Pair>(reinterpret_cast<Bits>(rounded) << kFractionBits);
}

// The natural logarithm of a positive, normal number, to 2e-14 and rounding.
inline Pair log(Pair x) {
  // x = 2^e m with m in [sqrt(1/2), sqrt(2)), and log m = 2 atanh((m - 1) / (m + 1)).
  // The bit patterns of three doubles, and the mask of the fraction.
  constexpr std::uint64_t kRootOfHalf = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t kOne = 0x3ff0000000000000;
  constexpr std::uint64_t kTwoTo52 = 0x4330000000000000;
  constexpr std::uint64_t kFraction = 0x000fffffffffffff;
  const Bits shifted = reinterpret_cast<Bits>(x) + (kOne - kRootOfHalf);
  const Pair exponent = reinterpret_cast<Pair>((shifted >> kFractionBits) | kTwoTo52) - (0x1p52 + kExponentBias);
  const Pair m = reinterpret_cast<Pair>((shifted & kFraction) + kRootOfHalf);
  const Pair s = (m - 1) / (m + 1);
  const Pair s2 = s * s;
  const Pair s4 = s2 * s2;
  const auto& c = kConstants.atanh_series;
  const Pair low = (c[0] + s2 * c[1]) + s4 * (c[2] + s2 * c[3]);
  const Pair high = (c[4] + s2 * c[5]) + s4 * (c[6] + s2 * c[7]);
  return exponent * std::numbers::ln2 + s * (low + s4 * s4 * high);
}

}  // namespace annuli::simd
