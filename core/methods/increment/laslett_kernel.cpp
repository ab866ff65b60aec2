#include "methods/increment/laslett_kernel.hpp"

#include <numbers>
#include <numeric>

#include "numerics/simd.hpp"

namespace annuli::increment {
namespace {

using simd::Pair;

// Of the integrand, and of that times the gradient of its log, and times the Hessian plus the gradient's square.
template <int Size>
struct NodeSums {
  Pair total{};
  std::array<Pair, Size> gradient{};
  std::array<Pair, Size*(Size + 1) / 2> second{};
};

// M'M or M'L, with its derivatives by log Linf, K and the offset.
struct Product {
  Pair value{};
  std::array<Pair, 3> slope{};
  std::array<Pair, 6> curvature{};  // The lower triangle.
};

// Adds one of the two measurements.
template <int CurveSize>
[[gnu::always_inline]] inline void add_length(const Population& population, const AgeNodes::Shares& shares,
                                              std::size_t node, Pair time, double length, Product& size,
                                              Product& match) {
  const Pair mean = population.asymptote * simd::load(&shares[0][node]);
  const Pair rise = population.asymptote * simd::load(&shares[1][node]);
  const Pair bend = population.asymptote * simd::load(&shares[2][node]);
  const double rate = population.rate;
  const std::array slope{mean, rise * time, -rate * rise};
  const std::array curvature{
      mean, slope[1], bend * time * time, slope[2], -rise - rate * time * bend, rate * rate * bend};
  size.value += mean * mean;
  match.value += mean * length;
#pragma GCC unroll 3
  for (int i = 0; i < CurveSize; ++i) {
    size.slope[i] += 2 * mean * slope[i];
    match.slope[i] += length * slope[i];
#pragma GCC unroll 3
    for (int j = 0; j <= i; ++j) {
      const int k = SecondOrder<3>::place(i, j);
      size.curvature[k] += 2 * (slope[i] * slope[j] + mean * curvature[k]);
      match.curvature[k] += length * curvature[k];
    }
  }
}

// Here a = M'M, b = M'L, v is the spread, w the noise, d = w + v a, and q = (b - a) / d. The fish's own asymptote is
// expected to be s = 1 + v q times the mean one.
template <int CurveSize>
[[gnu::always_inline]] inline void add_nodes(const Population& population, const Lengths& fish, const AgeNodes& nodes,
                                             std::size_t node, NodeSums<CurveSize + 4>& sums) {
  enum { kSpread = CurveSize, kNoise, kMean, kSd, kSize };
  const Pair time = simd::load(&nodes.age[node]) - population.offset;
  Product a;
  Product b;
  add_length<CurveSize>(population, nodes.at_release, node, time, fish.release, a, b);
  add_length<CurveSize>(population, nodes.at_recapture, node, time + fish.liberty, fish.recapture, a, b);

  const double v = population.spread;
  const double w = population.noise;
  const double per_w = 1 / w;
  const double per_sd = 1 / population.sd_log_age;
  const Pair d = w + v * a.value;
  const Pair per_d = 1 / d;
  const Pair half_square = 0.5 * per_d * per_d;
  const Pair q = (b.value - a.value) * per_d;
  const Pair s = 1 + v * q;
  const Pair z = simd::load(&nodes.score[node]);
  const Pair height = simd::load(&nodes.height[node]);
  const Pair distance = -2 * height - z * z;  // The Mahalanobis distance of the lengths, squared.
  const Pair weight = simd::exp2((height - nodes.highest - 0.5 * simd::log(d)) * std::numbers::log2e);

  const Pair by_b = s * per_w;
  const Pair by_a = -0.5 * (s * by_b + v * per_d);
  const Pair bb = v * per_w * per_d;
  const Pair ab = -s * bb;
  const Pair aa = -s * ab + v * v * half_square;
  const Pair bv = q * per_d;
  const Pair av = -s * bv - w * half_square;
  const Pair bw = -by_b * per_w - q * bb;
  const Pair aw = 0.5 * by_b * by_b - q * ab + v * half_square;
  const Pair own = v * q * q;

  std::array<Pair, kSize> gradient{};
  std::array<Pair, kSize*(kSize + 1) / 2> hessian{};
  const auto second = [&](int i, int j) -> Pair& { return hessian[SecondOrder<kSize>::place(i, j)]; };
#pragma GCC unroll 3
  for (int i = 0; i < CurveSize; ++i) {
    gradient[i] = by_a * a.slope[i] + by_b * b.slope[i];
    const Pair with_a = aa * a.slope[i] + ab * b.slope[i];
    const Pair with_b = ab * a.slope[i] + bb * b.slope[i];
#pragma GCC unroll 3
    for (int j = 0; j <= i; ++j) {
      const int k = SecondOrder<3>::place(i, j);
      second(i, j) = with_a * a.slope[j] + with_b * b.slope[j] + by_a * a.curvature[k] + by_b * b.curvature[k];
    }
    second(kSpread, i) = av * a.slope[i] + bv * b.slope[i];
    second(kNoise, i) = aw * a.slope[i] + bw * b.slope[i];
  }
  gradient[kSpread] = 0.5 * (q * q - a.value * per_d);
  gradient[kNoise] = 0.5 * ((distance - 1 - own) * per_w - per_d);
  gradient[kMean] = z * per_sd;
  gradient[kSd] = (z * z - 1) * per_sd;
  second(kNoise, kSpread) = a.value * half_square - q * bv;
  second(kSpread, kSpread) = a.value * second(kNoise, kSpread);
  second(kNoise, kNoise) = (0.5 - distance + own) * per_w * per_w + half_square + own * per_w * per_d;
  second(kMean, kMean) = simd::both(-per_sd * per_sd);
  second(kSd, kMean) = -2 * z * per_sd * per_sd;
  second(kSd, kSd) = (1 - 3 * z * z) * per_sd * per_sd;

  sums.total += weight;
#pragma GCC unroll 7
  for (int i = 0; i < kSize; ++i) {
    const Pair weighted = weight * gradient[i];
    sums.gradient[i] += weighted;
#pragma GCC unroll 7
    for (int j = 0; j <= i; ++j)
      sums.second[SecondOrder<kSize>::place(i, j)] += weight * second(i, j) + weighted * gradient[j];
  }
}

}  // namespace

template <int CurveSize>
SecondOrder<CurveSize + 4> laslett_sum(const StandardForm& form, const Population& population, const PairCells& pairs,
                                       std::size_t first, std::span<const double> weights) {
  using Sum = SecondOrder<CurveSize + 4>;
  const double constant =
      -1.5 * std::log(2 * std::numbers::pi) - std::log(population.sd_log_age) - std::log(population.noise) / 2;
  const double fish_count = std::accumulate(weights.begin(), weights.end(), 0.0);
  Sum sum;
  AgeNodes nodes;
  for (std::size_t cell = first; cell < first + weights.size(); ++cell) {
    if (weights[cell - first] == 0) continue;
    const Lengths fish{pairs.release[cell], pairs.release[cell] + pairs.increment[cell], pairs.liberty[cell]};
    place_nodes(form, population, fish, fish_count, nodes);
    if (nodes.size == 0) return Sum(-HUGE_VAL);
    NodeSums<CurveSize + 4> moments;
    for (std::size_t node = 0; node < nodes.size; node += 2)
      add_nodes<CurveSize>(population, fish, nodes, node, moments);

    const double total = simd::total(moments.total);

    std::array<double, CurveSize + 4> gradient{};
    for (int i = 0; i < CurveSize + 4; ++i) gradient[i] = simd::total(moments.gradient[i]) / total;
    const Sum own(
        constant + nodes.highest + std::log(total * nodes.step), [&](int i) { return gradient[i]; },
        [&gradient, &second = moments.second, inverse = 1 / total](int k, int i, int j) {
          return simd::total(second[k]) * inverse - gradient[i] * gradient[j];
        });
    sum += own * weights[cell - first];
  }
  return sum;
}

template SecondOrder<6> laslett_sum<2>(const StandardForm&, const Population&, const PairCells&, std::size_t,
                                       std::span<const double>);
template SecondOrder<7> laslett_sum<3>(const StandardForm&, const Population&, const PairCells&, std::size_t,
                                       std::span<const double>);

}  // namespace annuli::increment
