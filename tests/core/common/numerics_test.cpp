#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "data/moments.hpp"
#include "numerics/distributions.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/random.hpp"
#include "numerics/scalar_search.hpp"
#include "numerics/summaries.hpp"

using namespace annuli;

TEST_CASE("quadrature rules are exact for polynomials") {
  const auto integral = [](const QuadratureRule& rule, int power) {
    double sum = 0;
    for (std::size_t i = 0; i < rule.nodes.size(); ++i) sum += rule.weights[i] * std::pow(rule.nodes[i], power);
    return sum;
  };
  CHECK(integral(gauss_legendre(1, 0, 2), 1) == Approx(2).epsilon(1e-13));
  CHECK(integral(gauss_legendre(5, 0, 2), 9) == Approx(102.4).epsilon(1e-13));
}

TEST_CASE("quantiles and tails agree with closed forms") {
  CHECK(normal_cdf(normal_quantile(0.975)) == Approx(0.975));
  CHECK(student_quantile(0.75, 1) == Approx(1));
  CHECK(chi_squared_upper_tail(3, 2) == Approx(std::exp(-1.5)));
  CHECK(f_upper_tail(3, 2, 2) == Approx(0.25));
  CHECK(digamma(1) == Approx(-std::numbers::egamma));
  CHECK(std::isnan(student_quantile(0.975, 0)));
}

TEST_CASE("a root is found to its tolerance") {
  const auto cosine = [](double x) { return std::cos(x); };
  CHECK(find_root(cosine, {3, std::cos(3)}, {0, 1}, 1e-12) == Approx(std::numbers::pi / 2).epsilon(1e-11));
}

TEST_CASE("a random stream depends on its seed and number, and has the right moments") {
  CHECK(Random(1, 2).uniform() == Random(1, 2).uniform());
  CHECK(Random(1, 2).uniform() != Random(2, 1).uniform());
  Random random(7);
  Moments gamma;
  Moments binomial;
  for (int i = 0; i < 20000; ++i) {
    gamma.add(random.gamma(4, 0.5));
    binomial.add(random.binomial(1000, 0.3));
  }
  CHECK(gamma.mean == Approx(2).margin(0.03));
  CHECK(gamma.squares / gamma.weight == Approx(1).margin(0.05));
  CHECK(binomial.mean == Approx(300).margin(0.4));
}

TEST_CASE("summaries agree with values worked by hand") {
  std::vector<double> values{9, 2, 1, 4};
  CHECK(sd_of(values) == Approx(std::sqrt(38.0 / 3)));
  CHECK(quantile(values, 0.5) == 3);
  CHECK(quantile(values, 1) == 9);
  CHECK(upper_median(values) == 4);
  for (const double probability : {0.001, 0.025, 0.5, 0.975, 1.0}) {
    std::vector<double> shuffled(200);
    for (std::size_t i = 0; i < shuffled.size(); ++i) shuffled[i] = i * 37 % 200;
    CHECK(quantile(shuffled, probability) == Approx(199 * probability));
  }
  std::vector<double> open{HUGE_VAL, 1, -HUGE_VAL, 3, HUGE_VAL};
  CHECK(quantile(open, 0.1) == -HUGE_VAL);
  CHECK(quantile(open, 0.375) == 2);
  CHECK(quantile(open, 0.6) == HUGE_VAL);
  CHECK(quantile(open, 0.9) == HUGE_VAL);
}
