#include "data/moments.hpp"
#include "inference/psis.hpp"
#include "methods/survey/cell_fit.hpp"
#include "methods/survey/replica.hpp"
#include "methods/survey/spawning_time.hpp"
#include "methods/survey/waic.hpp"
#include "numerics/summaries.hpp"
#include "survey/stocks.hpp"

using namespace annuli;
using namespace annuli::survey;

namespace {

// The largest change, between draws, in the gap between the sampled log likelihood and the sum over every fish.
double error_over_posterior(const Stock& stock, std::size_t fish, std::size_t kind, int steps) {
  const Survey survey = survey_of(stock, fish);
  const Model model = model_for(kModels[kind], survey.sample, stock.clock.form, stock.spawning, stock.curve);
  const FitSetup setup = set_up_fit(survey, model);
  const Posterior posterior = posterior_of(survey, model, setup);
  const Draws draws = draws_from(posterior, setup, 12);
  std::vector<double> gaps;
  for (const std::size_t draw : thinned(draws.size(), 3)) {
    std::vector<double> gradient(posterior.priors.size());
    gaps.push_back(posterior.log_likelihood(draws.at(draw), gradient) -
                   plain_log_likelihood(model, growth_of(model, draws.at(draw)), survey.sample.cells, steps));
  }
  CHECK(std::abs(gaps[0]) < 0.5);
  return *std::max_element(gaps.begin(), gaps.end()) - *std::min_element(gaps.begin(), gaps.end());
}

}  // namespace

TEST_CASE("every model's gradient is that of its finite differences") {
  Stock stock = kCod;
  stock.surveys = Stock::kAllYear;
  const Survey survey = survey_of(stock, 150);
  const auto season = GENERATE(SeasonalClock::kPiecewise, SeasonalClock::kSomers, SeasonalClock::kVonMises);
  for (const ModelKind& kind : kModels) {
    const Model model = model_for(kind, survey.sample, season, stock.spawning);
    const Posterior posterior = posterior_of(survey, model, {{}, std::vector(survey.blocks.size(), kInitialOrders)});
    std::vector<double> values{1000, 0.3, -0.3, 0.15, 0.2, 0.55, 0.9};
    values.resize(posterior.priors.size());
    check_gradient(posterior, free_point(posterior, values));
  }
}

TEST_CASE("the condensed likelihood is within 0.05 of the sum over every fish") {
  Stock stock = kCod;
  stock.rounding = 10;
  SECTION("in each model") {
    for (std::size_t kind = 0; kind < kModels.size(); ++kind)
      CHECK(error_over_posterior(stock, 3000, kind, 200) < 0.05);
  }
  SECTION("for a season of one week across the new year") {
    stock.spawning = {0, tau_of(1)};
    CHECK(error_over_posterior(stock, 500, 3, 2000) < 0.05);
  }
  SECTION("for a year class of one season, on either side of the new year") {
    stock.spawning = {GENERATE(0.04, 0.25, 0.93), tau_of(20), YearClass::kSeason};
    for (const std::size_t kind : {3, 4}) CHECK(error_over_posterior(stock, 800, kind, 600) < 0.05);
  }
  SECTION("for fish caught soon after they were spawned") {
    stock.growth = {{300, 0.55, -0.08}, 0.03, {0.9}};
    stock.spawning.tau = 0;
    stock.rounding = 2;
    CHECK(error_over_posterior(stock, 1500, 4, 1200) < 0.05);
  }
  SECTION("for a sigmoid curve, and for one with a corner") {
    const bool lester = GENERATE(false, true);
    stock.curve = GrowthCurve({lester ? "lester" : "gompertz"});
    stock.growth.curve = lester ? CurveValues<double>{200, -0.4, 2.5, 0.6} : CurveValues<double>{900, 0.6, 1.3};
    CHECK(error_over_posterior(stock, 1500, 4, 400) < 0.05);
  }
  SECTION("for a short season of growth") {
    stock.clock = {SeasonalClock::kVonMises};
    stock.growth.season = season_coefficients(stock.clock, std::array{10.0, 0.4});
    CHECK(error_over_posterior(stock, 800, 4, 200) < 0.05);
  }
  SECTION("for unrounded lengths on exact dates") {
    stock.rounding = 0;
    stock.surveys = Stock::kAllYear;
    CHECK(error_over_posterior(stock, 4000, 3, 100) < 0.05);
    CHECK(error_over_posterior(stock, 40000, 2, 1) < 0.05);
  }
}

TEST_CASE("a season's length holds 95 % of the spawning") {
  // A short season is normal, with a standard deviation of 1 / (2 pi sqrt(tau)) years.
  CHECK(weeks_of(2000) == Approx(2 * 1.959964 / (2 * M_PI * std::sqrt(2000)) * kWeeksInYear).epsilon(1e-3));
  CHECK(weeks_of(0) == Approx(0.95 * kWeeksInYear));
  CHECK(tau_of(52) == 0);
  for (const double weeks : {0.5, 8.0, 30.0, 49.0}) CHECK(weeks_of(tau_of(weeks)) == Approx(weeks));
  CHECK(spawning_mass({0.3, 5}, 0, 1) == Approx(std::cyl_bessel_i(0, 5) * std::exp(-5)));
}

TEST_CASE("LOO and both forms of WAIC are those of their definitions") {
  Stock stock = kCod;
  stock.rounding = 100;
  const Survey survey = survey_of(stock, 40);
  REQUIRE(survey.sample.cells.size() < 36);
  const Model model = model_for(kModels[GENERATE(1, 3)], survey.sample, SeasonalClock::kPiecewise, kCod.spawning);
  const FitSetup setup = set_up_fit(survey, model);
  const Draws draws = draws_from(posterior_of(survey, model, setup), setup, 40);
  double value = 0;
  double published = 0;
  double loo = 0;
  double pareto_k = -1;
  for (const FishCell& cell : survey.sample.cells) {
    std::vector<double> logs;
    double mean = 0;
    double mean_given = 0;
    double mean_log_given = 0;
    for (const Growth& growth : growth_in(model, draws, 40)) {
      std::array<double, 4> sums{};
      over_spawning_times(model, growth, cell, 200, [&](double, double weight, double normal) {
        sums = {sums[0] + weight, sums[1] + weight * normal, sums[2] + weight * normal * normal,
                sums[3] + weight * normal * std::log(normal + 1e-300)};
      });
      logs.push_back(std::log(sums[1] / sums[0] / cell.length));
      mean += std::exp(logs.back()) / 40;
      mean_given += sums[2] / sums[1] / 40;
      mean_log_given += sums[3] / sums[1] / 40;
    }
    value -= 2 * cell.count * (std::log(mean) - std::pow(sd_of(logs), 2));
    const inference::LeftOut one_fish = inference::LeaveOneOut(40)(logs);
    loo -= 2 * cell.count * one_fish.log_density;
    pareto_k = std::max(pareto_k, one_fish.pareto_k);
    published -= 2 * cell.count * (2 * mean_log_given - std::log(mean_given));
  }
  const Waic waic = waic_of(survey, model, setup, draws);
  CHECK(waic.value == Approx(value).margin(0.02));
  CHECK(waic.loo.value == Approx(loo).margin(0.02));
  CHECK(waic.loo.pareto_k == Approx(pareto_k).margin(0.01));
  CHECK(waic.published == Approx(published).margin(0.1));
}

TEST_CASE("the spawning times of two fish follow Bayes's rule") {
  const Model model{kModels[3], true, {}, kCod.spawning};
  const std::vector<FishCell> fish{{1, 0, 170, 1}, {0, 0.75, 190, 1}};
  std::vector<Growth> draws(2, kCod.growth);
  draws[1].curve[kT0] = -0.25;
  // Rows of true age and chance, for each draw and fish.
  std::vector<std::pair<double, double>> ages[2][2];
  double mean_age = 0;
  double older = 0;
  for (int draw = 0; draw < 2; ++draw) {
    for (int i = 0; i < 2; ++i) {
      double mass = 0;
      over_spawning_times(model, draws[draw], fish[i], 500, [&](double s, double weight, double normal) {
        mass += ages[draw][i].emplace_back(fish[i].winters + fish[i].time - s, weight * normal).second;
      });
      for (auto& row : ages[draw][i]) row.second /= mass;
    }
    for (const auto& [age, chance] : ages[draw][0]) {
      mean_age += age * chance / 2;
      for (const auto& [other, other_chance] : ages[draw][1]) older += age > other ? chance * other_chance / 2 : 0;
    }
  }
  const SpawningPosterior first = spawning_posterior(model, fish[0], draws[0], draws);
  CHECK(true_age(first, 0.95).mean == Approx(mean_age).margin(5e-4));
  CHECK(chance_older(first, spawning_posterior(model, fish[1], draws[0], draws)) == Approx(older).margin(3e-3));
  CHECK(chance_older(first, first) == Approx(0.5));
}

TEST_CASE("under the true model the residuals are standard normal") {
  Stock stock = kHerring;
  stock.rounding = 0;
  const CellSample sample = cell_sample(simulate_fish(stock, 5000, 1), true);
  std::vector<double> residuals;
  for (const CellFit& place : cell_fits_of({kModels[3], true, {}, stock.spawning}, stock.growth, sample.cells, 24))
    residuals.push_back(place.residual);
  CHECK(mean_of(residuals) == Approx(0).margin(0.04));
  CHECK(sd_of(residuals) == Approx(1).margin(0.03));
}

TEST_CASE("a replica has the ages, times and rounding of the real fish, and the model's lengths") {
  Stock stock = kCod;
  stock.rounding = 5;
  stock.growth.sigma = 0.05;
  stock.growth.season = {0.9};
  const CellSample real = cell_sample(simulate_fish(stock, 90000, 1), true);
  Random random(2);
  const CellSample replica = replica_of(real, stock.model(), stock.growth, random);
  CHECK(replica.fish == 30000);
  CHECK(replica.mean_age == Approx(real.mean_age).margin(1e-3));
  const auto moments_of = [](std::span<const FishCell> cells) {
    Moments moments;
    for (const FishCell& cell : cells) moments.add(cell.length, cell.count);
    return moments;
  };
  // The young fish, whose spread is mostly that of their spawning times.
  for (std::size_t group = 0; group < 3; ++group) {
    const Moments wanted = moments_of(age_groups(real)[group]);
    const Moments found = moments_of(age_groups(replica)[group]);
    CHECK(found.weight == Approx(wanted.weight / 3).margin(1));
    CHECK(found.mean == Approx(wanted.mean).epsilon(0.008));
    CHECK(found.squares / found.weight == Approx(wanted.squares / wanted.weight).epsilon(0.08));
  }
  CHECK(std::all_of(replica.cells.begin(), replica.cells.end(),
                    [](const FishCell& cell) { return std::fmod(cell.length, 5) == 0; }));
}
