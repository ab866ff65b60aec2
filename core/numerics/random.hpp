// Random streams that depend on a seed and a stream number alone, and agree between native and WebAssembly builds.
//
//   Random random(seed, task);
//   double length = mean + sd * random.normal();
#pragma once

#include <cstdint>
#include <random>
#include <vector>

namespace annuli {

class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0);

  // In (0, 1), ends excluded: the top 52 of 64 bits choose one of 2^52 equal intervals, and this is its midpoint.
  double uniform() { return (static_cast<double>(engine_() >> 12) + 0.5) * 0x1p-52; }
  // In [0, count). The bias is below count / 2^52.
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(uniform() * static_cast<double>(count)); }
  double normal();
  double gamma(double shape, double scale);
  std::int64_t binomial(std::int64_t trials, double probability);

 private:
  std::mt19937_64 engine_;
};

// Draws an index in proportion to its weight, by inverting the cumulative sums.
class Categorical {
 public:
  Categorical() = default;
  explicit Categorical(std::vector<double> weights);

  std::size_t draw(Random& random) const;

 private:
  std::vector<double> cumulative_;
};

}  // namespace annuli
