// The mean and variance of length in one cell given k, for two values of k at a time.
//
// With d = exp(-k), G the gain of a step and E(l) the environment l steps before the last, a fish of age t has
//
//   mean     = x0 d^t + G sum E(l) d^l
//   variance = cvW^2 G^2 sum E(l)^2 d^(2l) + sdX0^2 d^(2t) + sdMeasurement^2
//
// over l < t. In a constant environment the sums are geometric.
#pragma once

#include <span>

#include "methods/partition/parameters.hpp"
#include "numerics/simd.hpp"

namespace annuli::partition {

// What the fish of one cell lived through.
struct Life {
  int age;
  std::span<const double> environment;  // E(l). Empty in a constant environment.
};

struct GivenK {
  simd::Pair decay;  // d
  simd::Pair kept;   // d^t
  simd::Pair gain;
  simd::Pair grown;  // The part of the mean that the steps added.
  simd::Pair luck;   // The variance due to luck, over cvW^2.
  simd::Pair mean;
  simd::Pair variance;
  simd::Pair mean_slope;  // These two are by log k, with the individual's asymptote held.
  simd::Pair variance_slope;
};

// 1 - exp(-x), given exp(-x).
inline simd::Pair growth_share(simd::Pair x, simd::Pair decay) {
  constexpr double kSmall = 1e-3;  // Below it the difference has fewer than nine digits.
  if (x[0] < kSmall || x[1] < kSmall) return simd::Pair{-std::expm1(-x[0]), -std::expm1(-x[1])};
  return 1 - decay;
}

[[gnu::always_inline]] inline GivenK given_k(const Parameters& parameters, const Life& life, simd::Pair k,
                                             simd::Pair asymptote) {
  using simd::Pair;
  const Pair span = k * static_cast<double>(life.age);
  const Pair decay = simd::exp2(k * -std::numbers::log2e);
  const Pair kept = simd::exp2(span * -std::numbers::log2e);
  const Pair gain = asymptote * growth_share(k, decay);
  const Pair gain_slope = asymptote * k * decay;
  Pair grown;
  Pair grown_slope;
  Pair luck;
  Pair luck_slope;
  if (life.environment.empty()) {
    const Pair inverse = 1 / (1 + decay);
    grown = asymptote * growth_share(span, kept);
    grown_slope = asymptote * span * kept;
    luck = gain * grown * (1 + kept) * inverse;
    luck_slope = 2 * inverse * (gain_slope * grown * (1 + kept) * inverse + gain * grown_slope * kept);
  } else {
    // Both sums with their derivatives, by Horner's rule.
    const Pair decay_squared = decay * decay;
    Pair sum{};
    Pair sum_by_decay{};
    Pair squares{};
    Pair squares_by_decay_squared{};
    for (int l = life.age; l-- > 0;) {
      sum_by_decay = sum_by_decay * decay + sum;
      sum = sum * decay + life.environment[l];
      squares_by_decay_squared = squares_by_decay_squared * decay_squared + squares;
      squares = squares * decay_squared + life.environment[l] * life.environment[l];
    }
    grown = gain * sum;
    grown_slope = gain_slope * sum - gain * k * decay * sum_by_decay;
    luck = gain * gain * squares;
    luck_slope = 2 * gain * (gain_slope * squares - gain * k * decay_squared * squares_by_decay_squared);
  }
  const double cv_w_squared = parameters[kCvW] * parameters[kCvW];
  const Pair start = parameters[kX0] * kept;
  const Pair start_variance = parameters[kSdX0] * parameters[kSdX0] * kept * kept;
  return {decay,
          kept,
          gain,
          grown,
          luck,
          start + grown,
          cv_w_squared * luck + start_variance + parameters[kSdMeasurement] * parameters[kSdMeasurement],
          grown_slope - span * start,
          cv_w_squared * luck_slope - 2 * span * start_variance};
}

}  // namespace annuli::partition
