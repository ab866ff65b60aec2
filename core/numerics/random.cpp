#include "numerics/random.hpp"

#include <algorithm>
#include <boost/random/binomial_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <numeric>

namespace annuli {
namespace {

// One step of SplitMix64 (Steele, Lea & Flood 2014), with its standard constants: neighbouring seeds and streams give
// unrelated states.
std::uint64_t scrambled(std::uint64_t bits) {
  bits += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

}  // namespace

Random::Random(std::uint64_t seed, std::uint64_t stream) : engine_(scrambled(scrambled(seed) + stream)) {}

double Random::normal() { return boost::random::normal_distribution<double>()(engine_); }

double Random::gamma(double shape, double scale) {
  return boost::random::gamma_distribution<double>(shape, scale)(engine_);
}

std::int64_t Random::binomial(std::int64_t trials, double probability) {
  if (trials <= 0 || probability <= 0) return 0;
  if (probability >= 1) return trials;
  return boost::random::binomial_distribution<std::int64_t>(trials, probability)(engine_);
}

Categorical::Categorical(std::vector<double> weights) : cumulative_(std::move(weights)) {
  std::partial_sum(cumulative_.begin(), cumulative_.end(), cumulative_.begin());
}

std::size_t Categorical::draw(Random& random) const {
  return std::lower_bound(cumulative_.begin(), cumulative_.end(), random.uniform() * cumulative_.back()) -
         cumulative_.begin();
}

}  // namespace annuli
