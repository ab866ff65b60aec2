#include "methods/mixed/likelihood.hpp"

#include <numbers>

#include "methods/mixed/population.hpp"
#include "methods/mixed/prediction.hpp"
#include "methods/mixed/search.hpp"
#include "methods/mixed/starts.hpp"
#include "methods/mixed/variation.hpp"
#include "mixed/fixtures.hpp"
#include "numerics/distributions.hpp"

using namespace annuli;
using namespace annuli::mixed;
using namespace annuli::testing;
using Eigen::VectorXd;

namespace {

const std::array<std::string, 3> kCurves{"vonBertalanffy", "gompertz", "logistic"};

// The trapezoid rule over the three random effects, with nothing of the method's own but the shape of the curve.
double integrated(const Problem& problem, const VectorXd& unknowns) {
  constexpr int kHalf = 16;
  constexpr double kStep = 0.28;
  const Spread spread = spread_of(problem, unknowns);
  double total = 0;
  for (const History& history : problem.histories) {
    const Eigen::Vector3d centre = typical(problem.design->row(history.pattern), unknowns);
    double sum = 0;
    for (int i = -kHalf; i <= kHalf; ++i) {
      for (int j = -kHalf; j <= kHalf; ++j) {
        for (int k = -kHalf; k <= kHalf; ++k) {
          const Eigen::Vector3d z = kStep * Eigen::Vector3d(i, j, k);
          const Eigen::Vector3d own = centre + spread.factor * z;
          double exponent = z.squaredNorm();
          for (const Capture& capture : problem.captures_of(history)) {
            exponent += std::pow(capture.length - length_at(curve_of(problem, unknowns), own, capture.age), 2) /
                        spread.variance;
          }
          sum += std::exp(-exponent / 2);
        }
      }
    }
    const double two_pi = 2 * std::numbers::pi;
    total -= history.weight * (std::log(sum * std::pow(kStep * kStep / two_pi, 1.5)) -
                               0.5 * history.count * std::log(two_pi * spread.variance));
  }
  return total;
}

void check_derivatives(Likelihood& likelihood, const VectorXd& point) {
  const Expansion at = likelihood.expand(point);
  for (Eigen::Index k = 0; k < point.size(); ++k) {
    constexpr double kStep = 1e-5;
    const Expansion above = likelihood.expand(point + kStep * VectorXd::Unit(point.size(), k));
    const Expansion below = likelihood.expand(point - kStep * VectorXd::Unit(point.size(), k));
    CHECK(at.gradient[k] == Approx((above.value - below.value) / (2 * kStep)).epsilon(1e-4).margin(1e-3));
    const VectorXd differences = (above.gradient - below.gradient) / (2 * kStep);
    CHECK((at.hessian.col(k) - differences).norm() < 1e-3 * differences.norm());
  }
}

}  // namespace

TEST_CASE("The gradient and the Hessian agree with finite differences") {
  const int curve = GENERATE(0, 1, 2);
  const bool correlated = GENERATE(false, true);
  const bool by_quadrature = GENERATE(false, true);
  CAPTURE(curve, correlated, by_quadrature);
  Sample sample = tagged_sample(R"("fish": 20, "groups": 2, "curve": ")" + kCurves[curve] + '"');
  add_predictor(sample, "density", {}, [](int fish) { return fish % 7; });
  const Tagged tagged = gather_fish(sample, {sample.extras["group"], sample.extras["density"]});
  Problem problem =
      make_problem(tagged, {&standard_curves()[curve], {Terms{{0}}, {{1}}, {{0, 1}}}, {true, true, true}, correlated});
  problem.by_quadrature = by_quadrature;
  VectorXd point = starting_points(problem).front();
  for (Eigen::Index k = 0; k < point.size(); ++k) point[k] += 0.02 * std::sin(k);
  Likelihood likelihood(problem);
  likelihood.expand(point);
  likelihood.accept();
  likelihood.freeze_approximation();
  check_derivatives(likelihood, point);
}

TEST_CASE("Richards's share holds the standard curves, and its derivatives agree with finite differences") {
  const double x = GENERATE(0.9, 2.5);
  for (const StandardCurve& curve : standard_curves()) {
    for (int k = 0; k < 5; ++k)
      CHECK(richards_derivatives(x, shape_within_richards(&curve))[k] == Approx(curve.derivatives(x)[k]));
  }
  constexpr double kStep = 1e-5;
  for (const double shape : {-2.0, -0.4, 1e-9, 3.0}) {
    const ShapedCurve curve{richards_curve(), shape};
    CHECK(curve.inverse(curve.share(x)) == Approx(x));
    for (int k = 0; k < 4; ++k) {
      const double difference = (curve.derivatives(x + kStep)[k] - curve.derivatives(x - kStep)[k]) / (2 * kStep);
      CHECK(curve.derivatives(x)[k + 1] == Approx(difference).margin(1e-7));
    }
  }
  CHECK(richards_derivatives(-1, -0.5) == ShareDerivatives{});
}

TEST_CASE("The Laplace value and the lattice rule agree with the trapezoid rule on a few fish") {
  const int curve = GENERATE(0, 1, 2);
  const Sample sample = tagged_sample(R"("fish": 20, "sigma": 15, "curve": ")" + kCurves[curve] + '"');
  const Tagged tagged = gather_fish(sample, {});
  Problem problem = make_problem(tagged, {&standard_curves()[curve], {}, {true, true, true}, true});
  problem.histories = {problem.histories[0], problem.histories[6], problem.histories[10], problem.histories[14]};
  const Units& units = tagged.units;
  const VectorXd centre =
      Eigen::Vector3d(std::log(400 / units.length), std::log(0.35 * units.time), units.scaled_age(curve ? 1.5 : -0.5));
  Spread spread{Eigen::Matrix3d::Zero(), std::pow(15 / units.length, 2)};
  spread.factor << 0.1, 0, 0, -0.05, 0.12, 0, 0.01, 0.01, 0.03;
  const VectorXd point = unknowns_of(problem, centre, spread);
  const double exact = integrated(problem, point);
  CHECK(Likelihood(problem).expand(point).value == Approx(exact).margin(0.05));
  problem.by_quadrature = true;
  CHECK(Likelihood(problem).expand(point).value == Approx(exact).margin(0.01));
}

TEST_CASE("Without individual variation the likelihood is that of least squares") {
  const Sample sample = tagged_sample(R"("fish": 60)");
  Result result = fit_mixed(sample, R"("random": [])");
  const auto squares = [&](double asymptote, double rate, double t0) {
    double sum = 0;
    for (std::size_t row = 0; row < sample.size(); ++row) {
      sum +=
          std::pow(sample.values("length")[row] + asymptote * std::expm1(-rate * (sample.values("age")[row] - t0)), 2);
    }
    return sum;
  };
  const double asymptote = estimate_of(result, "Linf");
  const double rate = estimate_of(result, "K");
  const double t0 = estimate_of(result, "t0");
  const double least = squares(asymptote, rate, t0);
  const auto n = static_cast<double>(sample.size());
  CHECK(statistic(result, "logLik") == Approx(-n / 2 * (std::log(2 * std::numbers::pi * least / n) + 1)));
  CHECK(estimate_of(result, "sigma") == Approx(std::sqrt(least / n)).epsilon(1e-4));
  for (const double change : {0.999, 1.001}) {
    CHECK(squares(asymptote * change, rate, t0) > least);
    CHECK(squares(asymptote, rate * change, t0) > least);
    CHECK(squares(asymptote, rate, t0 * change) > least);
  }
}

TEST_CASE("A profile limit is where the deviance reaches its quantile") {
  const Tagged tagged = gather_fish(tagged_sample(R"("fish": 60)"), {});
  const Problem problem = make_problem(tagged, {});
  const Solution solution = Search(tagged, Integration::kLaplace).fit({}).solution;
  const Estimate sd = variation_of(solution, 0.95).deviations[kRate].value().estimate;
  REQUIRE(sd.lower > 0);
  const Eigen::Index held = problem.coefficients() + kRate;
  for (const double limit : {sd.lower, sd.upper}) {
    Likelihood likelihood(problem);
    Objective objective = likelihood.objective();
    objective.expand = [&](const VectorXd& point) {
      Expansion at = likelihood.expand(point);
      at.gradient[held] = 0;
      at.hessian.row(held).setZero();
      at.hessian.col(held).setZero();
      at.hessian(held, held) = 1;
      return at;
    };
    VectorXd start = solution.unknowns;
    start[held] = limit;
    CHECK(std::sqrt(2 * (descend(objective, start, {}).least - solution.value)) ==
          Approx(student_quantile(0.975, 59)).margin(0.05));
  }
}

TEST_CASE("A fish's mode moves with the population as the sensitivity says") {
  const Tagged tagged = gather_fish(tagged_sample(R"("fish": 20)"), {});
  const auto captures = tagged.captures_of(tagged.fish[12]);
  const Eigen::Vector3d centre(0.4, 0.5, -0.9);
  const auto mode_at = [&](double shift, double relative_variance, Conditional* known = nullptr) {
    const Spread spread{0.02 * Eigen::Vector3d(5, std::sqrt(relative_variance), 2).asDiagonal(), 0.02 * 0.02};
    FishSolver solver({&standard_curves()[0]}, spread, false);
    Eigen::Vector3d mode = centre;
    REQUIRE(solver.solve(captures, centre + Eigen::Vector3d(shift, 0, 0), mode));
    if (known) *known = solver.conditional();
    return mode;
  };
  Conditional known;
  mode_at(0, 50, &known);
  CHECK(((mode_at(1e-4, 50) - mode_at(-1e-4, 50)) / 2e-4).isApprox(known.sensitivity.col(kLinf), 1e-4));
  CHECK(((mode_at(0, 50.05) - mode_at(0, 49.95)) / 0.1).isApprox(known.sensitivity.col(3 + kRate), 1e-4));
}

TEST_CASE("Where only Linf varies, the band is lognormal and ranks hold for life") {
  const Spread spread{Eigen::Vector3d(0.1, 0, 0).asDiagonal(), 0};
  const Population population({&standard_curves()[0]}, spread, {Eigen::Vector3d(0, 0, -1)});
  const auto [low, high] = population.middle_lengths(1);
  CHECK(low == Approx(-std::expm1(-2) * std::exp(0.1 * normal_quantile(0.025))).epsilon(1e-3));
  CHECK(high == Approx(-std::expm1(-2) * std::exp(0.1 * normal_quantile(0.975))).epsilon(1e-3));
  CHECK(population.rank_persistence({0, 3}).front().correlation == 1);
}

TEST_CASE("Ranks hold as the correlation of log lengths says") {
  // At x near 0 the log length moves one for one with log Linf + log K; at great age, with log Linf alone.
  const Spread spread{Eigen::Vector3d(0.1, 0.1, 0).asDiagonal(), 0};
  const RankPersistence persistence =
      Population({&standard_curves()[0]}, spread, {Eigen::Vector3d(0, 0, 0)}).rank_persistence({0.01, 50}).front();
  CHECK(persistence.correlation == Approx(6 / std::numbers::pi * std::asin(std::sqrt(0.5) / 2)).margin(0.01));
}
