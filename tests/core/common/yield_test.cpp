#include <catch2/catch.hpp>
#include <cmath>

#include "growth/seasonal_clock.hpp"
#include "growth/yield_per_recruit.hpp"
#include "numerics/quadrature.hpp"

using namespace annuli;

TEST_CASE("the seasonal clock runs from 0 to 1 with knots and in Somers's form") {
  const SeasonalClock knots{SeasonalClock::kPiecewise, {0.25, 0.75}};
  CHECK(share_by(knots, {0.1, 0.9}, 0) == 0);
  CHECK(share_by(knots, {0.1, 0.9}, 0.5) == Approx(0.5));
  CHECK(share_by(knots, {0.1, 0.9}, 0.875) == Approx(0.95));
  CHECK(share_by(knots, {0.1, 0.9}, 1) == 1);
  const SeasonalClock wave{SeasonalClock::kSomers};
  for (const double x : {0.0, 0.4, 1.0}) {
    const double somers = x + 0.8 * (std::sin(2 * M_PI * (x - 0.3)) + std::sin(2 * M_PI * 0.3)) / (2 * M_PI);
    CHECK(share_by(wave, season_coefficients(wave, std::array{0.8, 0.3}), x) == Approx(somers).margin(1e-12));
  }
}

TEST_CASE("the von Mises clock is the integral of its density, up to the greatest concentration") {
  const SeasonalClock clock{SeasonalClock::kVonMises};
  const double kappa = GENERATE(1e-4, 0.5, 4.0, kMostConcentration);
  const SeasonCoefficients coefficients = season_coefficients(clock, std::array{kappa, 0.93});
  for (const double x : {-0.3, 0.0, 0.02, 0.5, 0.9, 0.96, 1.0}) {
    const QuadratureRule rule = gauss_legendre(80, 0, x);
    double integral = 0;
    for (std::size_t i = 0; i < rule.nodes.size(); ++i)
      integral += rule.weights[i] * std::exp(kappa * std::cos(2 * M_PI * (rule.nodes[i] - 0.93)));
    CHECK(share_by(clock, coefficients, x) == Approx(integral / std::cyl_bessel_i(0, kappa)).epsilon(0).margin(1e-7));
  }
}

TEST_CASE("the length in a year class is the curve's mean over it") {
  double mean = 0;
  for (int i = 0; i < 1000; ++i) mean += 100 * (1 - std::exp(-0.6 * (2 + (i + 0.5) / 1000 + 0.7))) / 1000;
  CHECK(length_in_year_class(100, 0.6, -0.7, 2) == Approx(mean));
}

TEST_CASE("reference points have their closed forms") {
  // With no natural deaths and x = e^(-F), two ages yield (1 - x)(1 + 5 x): a peak of 1.8 at x = 0.4, and a slope of
  // 10 x^2 - 4 x.
  const YieldCurve curve = YieldPerRecruit({0, 0}, {1, 1}).curve(std::vector{1.0, 5.0});
  CHECK(curve.f_max.fishing == Approx(-std::log(0.4)).epsilon(1e-7));
  CHECK(curve.f_max.yield == Approx(1.8));
  CHECK(curve.f_01.fishing == Approx(-std::log((4 + std::sqrt(40)) / 20)).epsilon(1e-7));

  // One age yields s F (1 - e^(-Z)) / Z, which never turns down.
  const YieldCurve rising = YieldPerRecruit({0.2, 0.3}, {0, 0.5}).curve(std::vector{1.0, 2.0});
  CHECK(std::isnan(rising.f_max.fishing));
  CHECK(rising.yields.back() == Approx(2 * std::exp(-0.2) * 2 / 2.3 * (1 - std::exp(-2.3))));
}

TEST_CASE("the peak is the highest point of the curve, with natural deaths and partial selection") {
  const YieldPerRecruit fishery({0.5, 0.3, 0.2, 0.2, 0.2}, {0.1, 0.6, 1, 1, 1});
  const YieldCurve curve = fishery.curve(std::vector{1.0, 8.0, 20.0, 35.0, 50.0});
  const auto highest = std::max_element(curve.yields.begin(), curve.yields.end());
  CHECK(curve.f_max.yield >= *highest);
  CHECK(curve.f_max.yield == Approx(*highest).epsilon(1e-3));
  CHECK(curve.f_max.fishing == Approx(fishery.fishing()[highest - curve.yields.begin()]).margin(0.03));
}
