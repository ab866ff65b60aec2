#include "methods/cohort/likelihood.hpp"

#include <numbers>

#include "cohort/fixtures.hpp"
#include "methods/cohort/fit.hpp"
#include "methods/cohort/length_classes.hpp"
#include "numerics/random.hpp"

using namespace annuli;
using namespace annuli::cohort;
using namespace annuli::testing;

namespace {

Grid grid_from(const Sample& sample) { return grid_of(sample, screen(sample, {})); }

}  // namespace

TEST_CASE("the gradient and the Hessian agree with finite differences") {
  const Grid grid = grid_from(without(surveys(R"({"years":5,"ages":4,"fish":400})"),
                                      [](double year, double age) { return year == 2003 && age < 3; }));
  const bool yearly = GENERATE(false, true);
  const bool shrink = GENERATE(false, true);
  Model model = model_of(grid, {yearly, 2}, shrink);
  model.smoothing = 0.25;
  model.constraints = {{5, 0.1, 1}};
  model.penalty_weight = 50;
  for (int cell = 0; cell < grid.size(); ++cell) model.classes[cell] = grid.age(cell) > 2 ? 1 : 0;
  Random random(1);
  for (double& value : model.values) value *= 1 + 0.05 * random.normal();

  const std::vector<double> gradient = gradient_of(model, states_of(model, model.values));
  const Skyline hessian = curvature_of(model, states_of(model, model.values), Curvature::kObserved);
  for (int i = 0; i < model.layout.size; ++i) {
    const double step = 1e-5 * model.values[i];
    Model up = model;
    Model down = model;
    up.values[i] += step;
    down.values[i] -= step;
    const auto above = states_of(up, up.values);
    const auto below = states_of(down, down.values);
    CHECK(gradient[i] == Approx((loss_of(up, above) - loss_of(down, below)) / (2 * step)).epsilon(1e-5).margin(1e-3));
    std::vector<double> direction(model.layout.size);
    direction[i] = 1;
    const std::vector<double> column = hessian.times(direction);
    const std::vector<double> rising = gradient_of(up, above);
    const std::vector<double> falling = gradient_of(down, below);
    for (int j = 0; j < model.layout.size; ++j) {
      CHECK(column[j] == Approx((rising[j] - falling[j]) / (2 * step)).epsilon(1e-5).margin(1e-2));
    }
  }
}

TEST_CASE("the log-likelihood is that of the fish under the reported parameters") {
  const Sample sample = surveys(R"({"years":6,"ages":5,"fish":900})");
  Result result = fit_cohorts(sample);
  const double k = estimate(result, {{"name", "K"}});
  const double r = std::exp(-k);
  double total = 0;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    const double year = sample.values("year")[row];
    const double age = sample.values("age")[row];
    const double steps = std::min(year - 2001, age - 1);
    const Row start{{"year", year - steps}, {"age", age - steps}};
    double mean = estimate(result, start + Row{{"name", "startMean"}});
    double variance = estimate(result, start + Row{{"name", "startVariance"}});
    for (double left = year - steps; left < year; ++left) {
      mean = r * mean + (1 - r) * estimate(result, {{"name", "asymptote"}, {"year", left}});
      variance =
          r * r * variance + k / 2 * (1 - r * r) * estimate(result, {{"name", "asymptoteVariance"}, {"year", left}});
    }
    const double miss = sample.values("length")[row] - mean;
    total -= sample.values("count")[row] * (std::log(2 * std::numbers::pi * variance) + miss * miss / variance) / 2;
  }
  CHECK(statistic(result, "logLik") == Approx(total).epsilon(1e-10));
  CHECK(statistic(result, "parameters") == 1 + 2 * 5 + 2 * (6 + 4));
}

TEST_CASE("no small move improves a fit with corners or jumps") {
  Options options;
  const int kind = GENERATE(0, 1, 2);
  options.shrink = kind == 1;
  options.classes_by = ClassesBy::kLength;
  if (kind > 0) options.bounds = {265};
  const Grid grid =
      grid_from(surveys(R"({"years":8,"ages":8,"fish":2500,"K":0.5,"yearVariation":0.12,"asymptote":350})"));
  const std::vector<Model> models = fit_models(grid, options);
  const Model& fitted = models.back();
  REQUIRE(fitted.converged);
  const double best = log_likelihood(fitted);
  CHECK(best > log_likelihood(models[models.size() - 2]));

  Random random(2);
  double best_nearby = -HUGE_VAL;
  for (int trial = 0; trial < 1000; ++trial) {
    Model moved = fitted;
    moved.smoothing = 0;
    const double size = trial % 2 == 0 ? 1e-3 : 1e-5;
    for (int changes = 0; changes < 3; ++changes) {
      const std::size_t i = random.below(moved.values.size());
      moved.values[i] = std::clamp(moved.values[i] * (1 + size * random.normal()), moved.lower[i], moved.upper[i]);
    }
    for (int age = 0; age < grid.ages; ++age) moved.classes = classes_at(moved, options);
    best_nearby = std::max(best_nearby, log_likelihood(moved));
  }
  CHECK(best_nearby < best + 1e-3);
  CHECK(best_nearby > best - 1e-3);
}

TEST_CASE("a singular skyline system is solved, and tells what it determines") {
  // The normal equations of x0 + x1 = 3 and x2 = 5.
  Skyline matrix({0, 0, 2});
  matrix.at(0, 0) = matrix.at(0, 1) = matrix.at(1, 1) = matrix.at(2, 2) = 1;
  const SkylineFactor factor(matrix, {false, false, false});
  CHECK(factor.rank() == 2);
  CHECK(factor.solve({3, 3, 5}) == std::vector<double>{3, 0, 5});
  CHECK(factor.determines({2, 2, -1}));
  CHECK_FALSE(factor.determines({1, 0, 0}));
  CHECK_FALSE(factor.determines({0, 1, 0}));
}
