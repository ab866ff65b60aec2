#include "numerics/dual.hpp"

#include <catch2/catch.hpp>

#include "numerics/special.hpp"

using namespace annuli;

namespace {

template <class Formula>
void check_against_differences(Formula formula, double x, double y) {
  constexpr double kStep = 1e-5;
  const auto first = [&](double a, double b) { return formula(FirstOrder<2>(a, 0), FirstOrder<2>(b, 1)); };
  const SecondOrder<2> exact = formula(SecondOrder<2>(x, 0), SecondOrder<2>(y, 1));
  CHECK(exact.value == Approx(formula(x, y)).epsilon(1e-13));
  for (int i = 0; i < 2; ++i) {
    const double dx = i == 0 ? kStep : 0;
    const double dy = kStep - dx;
    CHECK(first(x, y).gradient[i] == exact.gradient[i]);
    CHECK(exact.gradient[i] == Approx((formula(x + dx, y + dy) - formula(x - dx, y - dy)) / (2 * kStep)).margin(1e-7));
    for (int j = 0; j < 2; ++j) {
      const double change = first(x + dx, y + dy).gradient[j] - first(x - dx, y - dy).gradient[j];
      CHECK(exact.second(i, j) == Approx(change / (2 * kStep)).margin(1e-6));
    }
  }
}

}  // namespace

TEST_CASE("dual numbers have the derivatives of finite differences") {
  check_against_differences([](auto x, auto y) { return (x * y - 2.0) / (x + y * y) + 3.0 / (1.0 - x * y) - x / 4.0; },
                            0.7, -0.4);
  check_against_differences([](auto x, auto y) { return exp(x * y) * log(x) + expm1(y) * log1p(x * x); }, 0.7, -0.4);
  check_against_differences([](auto x, auto y) { return sqrt(x - y) * sin(x) + cos(x * y) * sinh(y) * asinh(x / y); },
                            0.7, -0.4);
}

TEST_CASE("the special functions are smooth through 0, where they change to a series") {
  const double x = GENERATE(-0.6, -2e-3, 0.0, 5e-4, 3.0);
  CAPTURE(x);
  check_against_differences([](auto a, auto b) { return exprel(a * b) + 2.0 * logrel(a * b) + saturation(a * b); }, x,
                            1.1);
  check_against_differences([](auto a, auto b) { return power_decay(b, a); }, x, 1.1);
  if (x != 0) CHECK(power_decay(1.1, x) == Approx(std::pow(1 + x * 1.1, -1 / x)).epsilon(1e-10));
}
