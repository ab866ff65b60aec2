#include "numerics/condensed_rule.hpp"

#include <catch2/catch.hpp>
#include <cmath>

#include "numerics/random.hpp"
#include "numerics/simd.hpp"

using namespace annuli;

TEST_CASE("a condensed rule keeps the moments of its points, also beside a wild one") {
  Random random(1);
  QuadratureRule points{{40}, {1}};
  for (int i = 0; i < 300; ++i) {
    points.nodes.push_back(random.normal());
    points.weights.push_back(1 + random.below(50));
  }
  std::vector<double> shares;
  const QuadratureRule rule = condensed(points, 24, &shares);
  REQUIRE(rule.nodes.size() == 24);
  const auto sum_of = [](const QuadratureRule& over, int power) {
    double sum = 0;
    for (std::size_t i = 0; i < over.nodes.size(); ++i) sum += over.weights[i] * std::pow(over.nodes[i], power);
    return sum;
  };
  for (const int power : {0, 1, 2, 5, 20, 47})
    CHECK(sum_of(rule, power) == Approx(sum_of(points, power)).epsilon(1e-9));
  for (const std::size_t i : {0, 7}) {
    const QuadratureRule own{rule.nodes, {&shares[i * 24], &shares[(i + 1) * 24]}};
    CHECK(sum_of(own, 2) == Approx(points.nodes[i] * points.nodes[i]).epsilon(1e-9));
  }
  CHECK(condensed({{1, 2}, {3, 4}}, 9).nodes.size() == 2);
}

TEST_CASE("the paired exponential and logarithm agree with the library's") {
  Random random(1);
  double worst_exp = 0;
  double worst_log = 0;
  for (int i = 0; i < 5000; ++i) {
    const simd::Pair x{1990 * (random.uniform() - 0.5), 4 * (random.uniform() - 0.5)};
    for (const int lane : {0, 1}) {
      const simd::Pair power = simd::exp2(x);
      worst_exp = std::max(worst_exp, std::abs(power[lane] / std::exp2(x[lane]) - 1));
      const double error = simd::log(power)[lane] - std::log(power[lane]);
      worst_log = std::max(worst_log, std::abs(error) / (1 + std::abs(x[lane])));
    }
  }
  CHECK(worst_exp < 2e-12);
  CHECK(worst_log < 2e-14);
  CHECK(simd::exp2(simd::both(-1e9))[0] / std::exp2(-1000) == Approx(1));
}
