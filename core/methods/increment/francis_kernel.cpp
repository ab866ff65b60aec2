#include "methods/increment/francis_kernel.hpp"

#include <numbers>

#include "numerics/simd.hpp"

namespace annuli::increment {
namespace {

using simd::Pair;
using Unknowns = std::array<double, kKernelSize>;

// With its derivatives by the speed, K and the time.
struct Mean {
  Pair value;
  Pair speed;
  Pair rate;
  Pair time;
  Pair speed_rate;
  Pair rate_rate;
  Pair speed_time;
  Pair rate_time;
  Pair time_time;
};

// I_n is the integral of t^n e^(-x t) from 0 to 1. The recurrence between them is stable upwards for a large x. For a
// small one it runs downwards, from the series of I_2.
[[gnu::always_inline]] inline Mean mean_of(const Unknowns& at, Pair offset, Pair time) {
  constexpr double kSmall = 0.25;
  constexpr std::array kSeries{1. / 443520, -1. / 50400, 1. / 6480, -1. / 960, 1. / 168,
                               -1. / 36,    1. / 10,     -1. / 4,   1. / 3};
  constexpr double kLargestPower = 500;
  const Pair x = at[kDecay] * time;
  const Pair decay = simd::exp2(-simd::larger(x * std::numbers::log2e, simd::both(-kLargestPower)));
  const auto is_small = x * x < kSmall * kSmall;
  const Pair inverse = 1 / (is_small ? simd::both(1) : x);
  Pair series{};
  for (const double coefficient : kSeries) series = series * x + coefficient;
  const Pair i1_down = (x * series + decay) * 0.5;
  const Pair i0 = is_small ? x * i1_down + decay : (1 - decay) * inverse;
  const Pair i1 = is_small ? i1_down : (i0 - decay) * inverse;
  const Pair i2 = is_small ? series : (2 * i1 - decay) * inverse;

  const Pair integral = time * i0;
  const Pair by_rate = -time * time * i1;
  const Pair speed = at[kSpeedAtAlpha] - at[kDecay] * offset;
  return {.value = speed * integral,
          .speed = integral,
          .rate = speed * by_rate - offset * integral,
          .time = speed * decay,
          .speed_rate = by_rate,
          .rate_rate = speed * time * time * time * i2 - 2 * offset * by_rate,
          .speed_time = decay,
          .rate_time = -(offset + speed * time) * decay,
          .time_time = -at[kDecay] * speed * decay};
}

// A log density, with its derivatives by the normal's mean and variance and by p.
struct Density {
  Pair value;
  Pair mean;
  Pair variance;
  Pair mean_mean;
  Pair mean_variance;
  Pair variance_variance;
  Pair chance{};
  Pair chance_mean{};
  Pair chance_variance{};
};

[[gnu::always_inline]] inline Density density_of(const Unknowns& at, const KernelSettings& settings, Pair increment,
                                                 Pair growth) {
  const Pair variance = at[kErrorVariance] + at[kSquaredVariability] * growth * growth;
  const Pair precision = 1 / variance;
  const Pair residual = increment - growth - at[kMeanError];
  const Pair by_mean = residual * precision;
  const Pair by_variance = (by_mean * by_mean - precision) * 0.5;
  const Density normal{-0.5 * (residual * by_mean + simd::log(2 * std::numbers::pi * variance)),
                       by_mean,
                       by_variance,
                       -precision,
                       -by_mean * precision,
                       precision * (0.5 * precision - by_mean * by_mean)};
  if (!settings.mixture) return normal;

  // A density below this cannot be squared. The floor matters only at p = 0, which an outlier so far out rules out.
  constexpr double kLeastPower = -300;
  const Pair ordinary = simd::exp2(simd::larger(normal.value * std::numbers::log2e, simd::both(kLeastPower)));
  const double stray = 1 / settings.increment_range;
  const Pair mixed = ordinary + at[kOutlierChance] * (stray - ordinary);
  const Pair inverse = 1 / mixed;
  const Pair belief = (1 - at[kOutlierChance]) * ordinary * inverse;
  const Pair doubt = belief * (1 - belief);
  const Pair cross = -ordinary * inverse * stray * inverse;
  return {at[kOutlierChance] > 0 ? simd::log(mixed) : normal.value,
          belief * by_mean,
          belief * by_variance,
          belief * normal.mean_mean + doubt * by_mean * by_mean,
          belief * normal.mean_variance + doubt * by_mean * by_variance,
          belief * normal.variance_variance + doubt * by_variance * by_variance,
          (stray - ordinary) * inverse,
          cross * by_mean,
          cross * by_variance};
}

struct Sums {
  Pair value{};
  std::array<Pair, kKernelSize> gradient{};
  std::array<Pair, kKernelSize*(kKernelSize + 1) / 2> hessian{};

  Pair& second(int i, int j) { return hessian[SecondOrder<kKernelSize>::place(i, j)]; }
};

// By the chain rule. The first `Size` unknowns act through the expected growth.
template <int Size>
[[gnu::always_inline]] inline void add_cells(const Unknowns& at, const Mean& mean, const std::array<Pair, 2>& season,
                                             const Density& density, Pair weight, Sums& sums) {
  const Pair square = mean.value * mean.value;
  const Pair spread = 2 * at[kSquaredVariability] * mean.value;  // The variance's derivative by the growth.
  const Pair by_growth = weight * (density.mean + spread * density.variance);
  const Pair with_mean = weight * (density.mean_mean + spread * density.mean_variance);
  const Pair with_variance = weight * (density.mean_variance + spread * density.variance_variance);
  const Pair with_growth = with_mean + spread * with_variance + 2 * at[kSquaredVariability] * weight * density.variance;
  const Pair with_variability = square * with_variance + 2 * weight * mean.value * density.variance;
  const Pair with_chance = weight * (density.chance_mean + spread * density.chance_variance);

  const std::array slopes{mean.speed, mean.rate, mean.time * season[0], mean.time * season[1]};
#pragma GCC unroll 4
  for (int i = 0; i < Size; ++i) {
    sums.gradient[i] += by_growth * slopes[i];
#pragma GCC unroll 4
    for (int j = 0; j <= i; ++j) sums.second(i, j) += with_growth * slopes[i] * slopes[j];
    sums.second(kErrorVariance, i) += with_variance * slopes[i];
    sums.second(kSquaredVariability, i) += with_variability * slopes[i];
    sums.second(kMeanError, i) += with_mean * slopes[i];
    sums.second(kOutlierChance, i) += with_chance * slopes[i];
  }
  sums.second(kDecay, kSpeedAtAlpha) += by_growth * mean.speed_rate;
  sums.second(kDecay, kDecay) += by_growth * mean.rate_rate;
#pragma GCC unroll 2
  for (int i = kSeasonCosine; i < Size; ++i) {
    const Pair factor = by_growth * season[i - kSeasonCosine];
    sums.second(i, kSpeedAtAlpha) += factor * mean.speed_time;
    sums.second(i, kDecay) += factor * mean.rate_time;
    for (int j = kSeasonCosine; j <= i; ++j) sums.second(i, j) += factor * mean.time_time * season[j - kSeasonCosine];
  }

  sums.value += weight * density.value;
  sums.gradient[kErrorVariance] += weight * density.variance;
  sums.gradient[kSquaredVariability] += weight * density.variance * square;
  sums.gradient[kMeanError] += weight * density.mean;
  sums.gradient[kOutlierChance] += weight * density.chance;
  sums.second(kErrorVariance, kErrorVariance) += weight * density.variance_variance;
  sums.second(kSquaredVariability, kErrorVariance) += weight * density.variance_variance * square;
  sums.second(kSquaredVariability, kSquaredVariability) += weight * density.variance_variance * square * square;
  sums.second(kMeanError, kErrorVariance) += weight * density.mean_variance;
  sums.second(kMeanError, kSquaredVariability) += weight * density.mean_variance * square;
  sums.second(kMeanError, kMeanError) += weight * density.mean_mean;
  sums.second(kOutlierChance, kErrorVariance) += weight * density.chance_variance;
  sums.second(kOutlierChance, kSquaredVariability) += weight * density.chance_variance * square;
  sums.second(kOutlierChance, kMeanError) += weight * density.chance_mean;
  sums.second(kOutlierChance, kOutlierChance) -= weight * density.chance * density.chance;
}

}  // namespace

SecondOrder<kKernelSize> francis_sum(const std::array<double, kKernelSize>& at, const KernelSettings& settings,
                                     const PairCells& pairs, std::size_t first, std::span<const double> weights) {
  Sums sums;
  for (std::size_t i = 0; i < weights.size(); i += 2) {
    // An odd last cell is taken twice, once without weight.
    const std::size_t next = std::min(i + 1, weights.size() - 1);
    const auto two = [&](const std::vector<double>& column) { return Pair{column[first + i], column[first + next]}; };
    const Pair weight{weights[i], next > i ? weights[next] : 0};
    const std::array season{two(pairs.sine), two(pairs.cosine)};
    const Mean mean = mean_of(at, two(pairs.release) - settings.alpha,
                              two(pairs.liberty) + at[kSeasonCosine] * season[0] + at[kSeasonSine] * season[1]);
    const Density density = density_of(at, settings, two(pairs.increment), mean.value);
    if (settings.seasonal) {
      add_cells<4>(at, mean, season, density, weight, sums);
    } else {
      add_cells<2>(at, mean, season, density, weight, sums);
    }
  }
  return {simd::total(sums.value), [&](int i) { return simd::total(sums.gradient[i]); },
          [&](int k, int, int) { return simd::total(sums.hessian[k]); }};
}

}  // namespace annuli::increment
