#include <catch2/catch.hpp>
#include <numbers>

#include "growth/von_bertalanffy.hpp"
#include "methods/curve/search.hpp"

using namespace annuli;
using namespace annuli::curve;

namespace {

constexpr CurveConstants kGiven{.first_age = 1, .last_age = 9, .length = 0, .age = 0};

CurveConstants constants_of(const NamedCurve& named) {
  CurveConstants constants = kGiven;
  if (named.form == "ogle") constants.length = 300;
  return constants;
}

double length_of(const Curve& curve, const std::vector<double>& values, double age,
                 const CurveConstants& given = kGiven) {
  CurveValues<double> parameters{};
  std::copy(values.begin(), values.end(), parameters.begin());
  return curve.length(parameters, given, age);
}

AnchoredCurve<CurveDual> anchored_like(const CurveFamily& family, double rate) {
  const CurveDual level(family.linear ? 480 : std::log(480));
  const CurveDual rise(family.linear ? 350 : 1.1);
  return {family.linear,  family.seasonal, 1, 9, level, rise, CurveDual(rate), CurveDual(family.shape.value_or(0.4)),
          CurveDual(0.8), CurveDual(0.3)};
}

}  // namespace

TEST_CASE("each curve has its published formula") {
  const double t = 3.3;
  const auto season = [](double age) {
    return 0.8 * 0.3 * std::sin(2 * std::numbers::pi * (age - 0.2)) / (2 * std::numbers::pi);
  };
  CHECK(length_of(typical_von_bertalanffy(), {500, 0.3, -1}, t) == Approx(500 * (1 - std::exp(-0.3 * (t + 1)))));
  CHECK(length_of(original_von_bertalanffy(), {500, 0.3, 40}, t) == Approx(40 + 460 * (1 - std::exp(-0.3 * t))));
  CHECK(length_of(gallucci_quinn(), {150, 0.3, -1}, t) == Approx(500 * (1 - std::exp(-0.3 * (t + 1)))));
  CHECK(length_of(francis(), {100, 300, 400}, 5) == Approx(300));
  CHECK(length_of(somers(), {500, 0.3, -0.6, 0.8, 0.2}, t) ==
        Approx(500 * (1 - std::exp(-0.3 * (t + 0.6) - season(t) + season(-0.6)))));
  CHECK(length_of(gompertz(), {500, 0.3, 2}, t) == Approx(500 * std::exp(-std::exp(-0.3 * (t - 2)))));
  CHECK(length_of(logistic(), {500, 0.3, 2}, t) == Approx(500 / (1 + std::exp(-0.3 * (t - 2)))));
  CHECK(length_of(richards(), {500, 0.3, 2, 2.5}, t) ==
        Approx(500 * std::pow(1 + 2.5 * std::exp(-0.3 * (t - 2)), -0.4)));
  CHECK(length_of(richards(), {500, 0.3, -1, -1}, t) ==
        Approx(length_of(typical_von_bertalanffy(), {500, 0.3, -1}, t)));
}

TEST_CASE("a curve of two phases has its published formula, and passes through the ends that it is given") {
  const double t = GENERATE(1.5, 6.3);
  CHECK(length_of(cessation(), {40, 90, 0.8, 5}, t) ==
        Approx(40 + 90 * (t + (std::log1p(std::exp(-4)) - std::log1p(std::exp(0.8 * (t - 5)))) / 0.8)));
  CHECK(length_of(lester(), {90, -1, 3.5, 0.45}, t) ==
        Approx(t < 3.5 ? 90 * (t + 1) : 600 - (600 - 405) * std::pow(1.15, 3.5 - t)));
  for (const Curve& curve : {cessation(), lester()}) {
    const CurveValues<double> values = curve.through({1, 150, 12, 520}, t, 0.7);
    CHECK(curve.length(values, {}, 1.0) == Approx(150));
    CHECK(curve.length(values, {}, 12.0) == Approx(520));
  }
}

TEST_CASE("Schnute's curve has its four cases") {
  const double t = 3.3;
  const double bent = -std::expm1(-0.3 * (t - 1)) / -std::expm1(-0.3 * 8);
  const double straight = (t - 1) / 8;
  CHECK(length_of(schnute(), {100, 400, 0.3, 2}, t) == Approx(std::sqrt(1e4 + 15e4 * bent)));
  CHECK(length_of(schnute(), {100, 400, 0.3, 0}, t) == Approx(100 * std::pow(4, bent)));
  CHECK(length_of(schnute(), {100, 400, 0, 2}, t) == Approx(std::sqrt(1e4 + 15e4 * straight)));
  CHECK(length_of(schnute(), {100, 400, 0, 0}, t) == Approx(100 * std::pow(4, straight)));
}

TEST_CASE("a standard form and its derivatives are those of the curve's formula") {
  REQUIRE(standard_curves().size() == 3);
  const double x = GENERATE(-0.8, 0.3, 2.5);
  for (const NamedCurve& named : curve_table()) {
    const Curve curve = named.make();
    if (!curve.standard) continue;
    CAPTURE(named.name, x);
    using Scalar = SecondOrder<kMostParameters>;
    const auto share = [&](double at) {
      return curve.length(CurveValues<Scalar>{Scalar(1), Scalar(1)}, kGiven, Scalar(at, 0));
    };
    const auto second = [&](double at) { return share(at).second(0, 0); };
    const ShareDerivatives closed = curve.standard->derivatives(x);
    constexpr double kStep = 1e-3;
    CHECK(curve.standard->share(x) == Approx(share(x).value).epsilon(1e-12));
    CHECK(closed[1] == Approx(share(x).gradient[0]).epsilon(1e-12));
    CHECK(closed[2] == Approx(second(x)).epsilon(1e-11));
    CHECK(closed[3] == Approx((second(x + kStep) - second(x - kStep)) / (2 * kStep)).margin(1e-5));
    CHECK(closed[4] == Approx((second(x + kStep) - 2 * second(x) + second(x - kStep)) / (kStep * kStep)).margin(1e-5));
    CHECK(curve.standard->inverse(closed[0]) == Approx(x));
  }
}

TEST_CASE("the length after a time lies on the curve of length at age") {
  for (const auto& [shape, curve] : {std::pair(-1, typical_von_bertalanffy()), {0, gompertz()}, {1, logistic()}}) {
    const double start = length_of(curve, {500, 0.3, -1}, 2);
    CHECK(richards_length_after(shape, 500.0, 0.3, start, 1.5) == Approx(length_of(curve, {500, 0.3, -1}, 3.5)));
  }
}

TEST_CASE("parameters read off an anchored curve give that curve back") {
  const double rate = GENERATE(0.15, 0.6);
  for (const NamedCurve& named : curve_table()) {
    CAPTURE(named.name, named.form, rate);
    const Curve curve = named.make();
    if (curve.has_two_phases()) continue;
    const AnchoredCurve<CurveDual> anchored = anchored_like(curve.family, rate);
    std::vector<double> values;
    for (const CurveParameter& parameter : curve.parameters)
      values.push_back(parameter.of(anchored, constants_of(named)).value);
    for (const double age : {0.7, 4.2, 15.0})
      CHECK(length_of(curve, values, age, constants_of(named)) ==
            Approx(anchored.length(CurveDual(age)).value).epsilon(1e-9));
  }
}

TEST_CASE("the objective's gradient and each quantity's agree with finite differences") {
  Sample sample;
  for (int i = 0; i < 40; ++i) {
    const double age = 0.5 + 0.23 * i;
    sample.lines.push_back(i + 2);
    sample.roles["age"].values.push_back(age);
    sample.roles["length"].values.push_back(500 * (1 - std::exp(-0.3 * (age + 1))) + 15 * std::sin(i * i));
  }
  const Errors errors = GENERATE(Errors::kNormal, Errors::kLognormal, Errors::kCv);
  const bool anchored = GENERATE(true, false);
  const Data data = summarise(sample, {.errors = errors}, 1);
  for (const NamedCurve& named : curve_table()) {
    CAPTURE(named.name, named.form, errors, anchored);
    Design design{named.make(), constants_of(named), errors};
    design.curve.family.holds_curve &= anchored;
    const Fit fit = fit_design(design, data);
    Coordinates at = fit.optimum.coordinates;
    for (double& coordinate : at[0]) coordinate += 0.01;
    const GroupCurve here(fit.model, 0, at[0]);
    for (int slot = 0; slot < design.size(); ++slot) {
      const auto slope = [&](const auto& function) {
        Coordinates above = at;
        Coordinates below = at;
        above[0][slot] += 1e-6;
        below[0][slot] -= 1e-6;
        return Approx((function(above) - function(below)) / 2e-6).epsilon(1e-5).margin(1e-6);
      };
      CHECK(-2 * fit.model.linearise(at).blocks[0].side[slot] ==
            slope([&](auto& x) { return fit.model.linearise(x).objective; }));
      CHECK(here.age_at(300).gradient[slot] ==
            slope([&](auto& x) { return GroupCurve(fit.model, 0, x[0]).age_at(300).value; }));
      for (int other = 0; other < design.size(); ++other) {
        CHECK(here.parameter(other).gradient[slot] ==
              slope([&](auto& x) { return GroupCurve(fit.model, 0, x[0]).parameter(other).value; }));
      }
    }
  }
}

TEST_CASE("an arrow system has the solution of the dense system") {
  // Unknowns: a and b of their own, c in common. 2a + c = 4, 3b + c = 8, a + b + 4c = 11.
  using Small = ArrowSystem<2>;
  std::vector<Small::Block> blocks{{{{{2, 1}, {1, 1}}}, {4, 5}}, {{{{3, 1}, {1, 3}}}, {8, 6}}};
  REQUIRE(Small(0b01, 0b10).solve(blocks));
  CHECK(blocks[0].side[0] == Approx(1));
  CHECK(blocks[1].side[0] == Approx(2));
  CHECK(blocks[1].side[1] == Approx(2));
}
