// Selectivity and misread ages, against closed forms, plain sums and finite differences.
#include <numbers>

#include "methods/curve/fit.hpp"
#include "methods/curve/likelihood.hpp"
#include "numerics/distributions.hpp"
#include "support.hpp"

using namespace annuli;
using namespace annuli::curve;
using namespace annuli::testing;

TEST_CASE("a size limit leaves the moments of a truncated normal, however far out") {
  const double edge = GENERATE(-12.0, -1.0, 0.5, 4.0, 30.0);
  const double tail = std::erfc(edge / std::numbers::sqrt2) / 2;
  const double hazard = std::exp(-edge * edge / 2) / std::sqrt(2 * std::numbers::pi) / tail;
  const Caught above = Selectivity{.least = 400 + 20 * edge}.caught_of({400, 20, false});
  CHECK(above.log_share == Approx(std::log(tail)).epsilon(0).margin(1e-8));
  CHECK(above.mean == Approx(hazard).margin(1e-8));
  CHECK(above.variance == Approx(1 + edge * hazard - hazard * hazard).epsilon(1e-5));
  const Caught below = Selectivity{.most = std::exp(6 - 0.1 * edge)}.caught_of({6, 0.1, true});
  CHECK(below.log_share == Approx(above.log_share).margin(1e-8));
  CHECK(below.mean == Approx(-hazard).margin(1e-8));
}

TEST_CASE("logistic and domed gear catch what a fine sum over lengths gives") {
  const Selectivity gear = GENERATE(Selectivity{.logistic = {{300, 380}}}, Selectivity{.logistic = {{300, 304}}},
                                    Selectivity{.lengths = {200, 320, 360, 500}, .values = {0, 1, 0.9, 0.1}},
                                    Selectivity{.most = 450, .logistic = {{420, 440}}});
  const LengthsAtAge fish =
      GENERATE(LengthsAtAge{150, 25, false}, LengthsAtAge{330, 40, false}, LengthsAtAge{5.5, 0.15, true});
  constexpr int kSteps = 90000;
  constexpr double kStep = 0.01;
  Moments lengths;
  for (int i = 0; i < kSteps; ++i) {
    const double length = (i + 0.5) * kStep;
    const double density =
        std::exp(gear.log_chance(length) - std::pow(fish.z_of(length), 2) / 2) / (fish.in_logs ? length : 1);
    if (density > 1e-100) lengths.add(length, density * kStep / fish.sd / std::sqrt(2 * std::numbers::pi));
  }
  const Caught caught = gear.caught_of(fish);
  CHECK(caught.log_share == Approx(std::log(lengths.weight)).epsilon(0).margin(1e-5));
  CHECK(caught.mean_length == Approx(lengths.mean).epsilon(1e-6));
}

TEST_CASE("the chances of the readings of one age sum to 1, and none is below 0") {
  Readings readings{.youngest = 0, .oldest = 40};
  for (int reading = 0; reading <= 40; ++reading) readings.patterns.push_back({reading});
  const ReadingChances chances(readings, 0.4);
  for (const int age : {0, 1, 7}) {
    double total = 0;
    for (std::size_t pattern = 0; pattern <= 40; ++pattern) total += std::exp(chances.of(pattern)[age].value);
    CHECK(total == Approx(1).epsilon(1e-12));
  }
  CHECK(std::exp(chances.of(0)[0].value) == Approx(normal_cdf(0.5 / 0.4)));
}

TEST_CASE("the likelihood's derivatives are its finite differences, and its scores sum to its gradient") {
  const auto [errors, cv_linear] = GENERATE(table<Errors, bool>(
      {{Errors::kNormal, false}, {Errors::kLognormal, false}, {Errors::kCv, false}, {Errors::kCv, true}}));
  const bool own_sigmas = GENERATE(false, true);
  const auto [selected, misread] = GENERATE(table<bool, bool>({{true, false}, {false, true}, {true, true}}));
  CAPTURE(errors, cv_linear, own_sigmas, selected, misread);
  Sample sample =
      sample_of(simulate(curve_method(), R"({"fish":80,"oldest":6,"groups":2,"readingCv":0.15})").simulation.fish);
  for (std::size_t row = 0; row < sample.size(); ++row) sample.roles["samplingWeight"].values.push_back(1 + row % 3);
  Options options{.reference_ages = {1.5, 5},
                  .errors = errors,
                  .cv_linear = cv_linear,
                  .own_sigmas = own_sigmas,
                  .by_group = {{"Linf"}}};
  if (selected) options.selectivity = {.least = 150, .logistic = {{250, 330}}};
  if (misread) options.ageing_error = {{"age", "reread"}};
  const Data data = summarise(sample, options, 1);
  Fit fit = fit_design(suited_to(design_for(options), options, data), data);
  Model& model = fit.model;
  model.observation = data.observation;

  const Layout layout(model);
  const auto at = [&](const Eigen::VectorXd& point) {
    Coordinates coordinates = fit.optimum.coordinates;
    for (std::size_t group = 0; group < 2; ++group) {
      for (int slot = 0; slot < 3; ++slot) coordinates[group][slot] = point[layout.place(group, slot)];
    }
    return Likelihood(model, coordinates, {point.data() + layout.curve_size(), point.data() + point.size()});
  };
  const Eigen::VectorXd point = layout.point_of(fit.optimum.coordinates, nuisance_at(model, fit.optimum.coordinates)) +
                                Eigen::VectorXd::LinSpaced(layout.size(), 0.01, 0.2);
  const Likelihood likelihood = at(point);
  const Expansion here = likelihood.expand(layout);
  constexpr double kStep = 1e-5;
  for (int i = 0; i < layout.size(); ++i) {
    CAPTURE(i);
    const Eigen::VectorXd step = kStep * Eigen::VectorXd::Unit(layout.size(), i);
    const Expansion above = at(point + step).expand(layout);
    const Expansion below = at(point - step).expand(layout);
    CHECK(here.gradient[i] == Approx((above.value - below.value) / (2 * kStep)).epsilon(1e-5).margin(1e-3));
    CHECK((here.hessian.col(i) - (above.gradient - below.gradient) / (2 * kStep)).norm() <
          1e-4 * here.hessian.col(i).norm());
  }

  Eigen::VectorXd sum = here.gradient;
  for (std::size_t group = 0; group < 2; ++group) {
    GroupLikelihood own = likelihood.of_group(group);
    for (std::size_t i = 0; i < data.groups[group].records.size(); ++i) {
      for (const auto [local, value] : own.score(data.groups[group].records[i])) {
        if (layout.place(group, local) != Layout::kNowhere)
          sum[layout.place(group, local)] += data.groups[group].weights[i] * value;
      }
    }
  }
  CHECK(sum.norm() < 1e-9 * here.gradient.norm());
}
