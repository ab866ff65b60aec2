#include "survey/stocks.hpp"

using namespace annuli;
using namespace annuli::survey;
using namespace annuli::testing;
using Catch::Contains;

namespace {

double mode_of(const Survey& survey, const Stock& stock, std::size_t kind, Parameter parameter) {
  const Model model = model_for(kModels[kind], survey.sample, SeasonalClock::kPiecewise, stock.spawning);
  const FitSetup setup = set_up_fit(survey, model);
  return values_at(posterior_of(survey, model, setup), setup.mode.point)[parameter];
}

Sample untimed(Sample sample) {
  sample.roles.erase("quarter");
  return sample;
}

}  // namespace

TEST_CASE("as the sample grows, models I and II close in on wrong values and model IV on the true ones") {
  const bool cod = GENERATE(false, true);
  const auto fit_of = [&](int fish) {
    const Stock& stock = cod ? kCod : kHerring;
    const Growth& growth = stock.growth;
    const Json season{{"mu", stock.spawning.mu}, {"weeks", weeks_of(stock.spawning.tau)}};
    Json settings{{"Linf", growth.curve[kAsymptote]},
                  {"K", growth.curve[kRate]},
                  {"t0", growth.curve[kT0]},
                  {"sigma", growth.sigma},
                  {"fish", fish}};
    settings.update(season);
    return quick_fit(simulated(settings.dump()), Json{{"models", {"I", "II", "IV"}}, {"spawning", season}}.dump());
  };
  const Growth& truth = (cod ? kCod : kHerring).growth;
  Result small = fit_of(1000);
  Result large = fit_of(100000);
  for (const auto& [name, value] : {std::pair("Linf", truth.curve[kAsymptote]),
                                    {"K", truth.curve[kRate]},
                                    {"t0", truth.curve[kT0]},
                                    {"sigma", truth.sigma}}) {
    const auto errors = [&, name = name, value = value](const char* model) {
      return std::abs(estimate(large, model, name) - value) / estimate(large, model, name, "se");
    };
    INFO(name);
    CHECK(errors("IV") < 3.5);
    CHECK(errors("I") > 8);
    CHECK(errors("II") > 5);
    for (const char* model : {"I", "II", "IV"})
      CHECK(estimate(large, model, name, "se") < estimate(small, model, name, "se") / 5);
  }
  CHECK(number_in(large, "models", {{"model", "IV"}}, "rank") == 1);
}

TEST_CASE("the peak does not depend on the unit of length") {
  const Survey survey = survey_of(kCod, 300);
  std::vector<FishCell> metres = survey.sample.cells;
  for (FishCell& cell : metres) cell.length /= 1000;
  Survey scaled{cell_sample(metres, true)};
  scaled.blocks = blocks_of(scaled.sample);
  CHECK(mode_of(scaled, kCod, 4, kRate) == Approx(mode_of(survey, kCod, 4, kRate)).epsilon(1e-4));
}

TEST_CASE("seasonal growth is found, as shares or in Somers's form") {
  const Sample sample = simulated(R"({"share": 0.95, "surveys": "dates", "fish": 600, "mortality": 1})");
  Result shares = quick_fit(sample, R"({"models": ["V"], "chains": 1, "draws": 150, "warmup": 60})");
  const Row last{{"name", "share"}, {"at", 0.75}};
  CHECK(number_in(shares, "estimates", last, "estimate") == Approx(0.95).margin(0.06));
  CHECK(number_in(shares, "season", {{"time", 0.75}}, "share") ==
        Approx(number_in(shares, "estimates", last, "estimate")));
  Result somers =
      quick_fit(sample, R"({"models": ["V"], "season": "somers", "chains": 1, "draws": 150, "warmup": 60})");
  // Growth is slowest in the last quarter, so fastest half a year from its middle.
  CHECK(estimate(somers, "V", "ts") == Approx(0.375).margin(0.1));
}

TEST_CASE("shares that the surveys cannot anchor are sampled well, and told") {
  Sample sample = simulated(R"({"fish": 20000, "mu": 0.05, "weeks": 4})");
  Column month = sample.roles.at("quarter");
  for (double& value : month.values) value = value == 1 ? 2 : 11;
  sample.roles.erase("quarter");
  sample.roles["month"] = month;
  Result result = quick_fit(sample, R"({"models": ["III"], "draws": 1000})");
  CHECK(warns(result.warnings, "shares-unanchored"));
  CHECK(number_in(result, "convergence", {}, "ess") > 400);
}

TEST_CASE("without old fish Linf is its prior, which is no pressure on a bound") {
  const Sample sample = untimed(simulated(R"({"K": 0.08, "mortality": 1, "fish": 100, "sigma": 0.15})"));
  Result vague = quick_fit(sample, "{}");
  CHECK(vague.table("models").size() == 1);
  CHECK_FALSE(warns(vague.warnings, "on-bound"));
  CHECK(warns(vague.warnings, "prior-dominates"));
  CHECK(warns(vague.warnings, "asymptote-extrapolated"));
  CHECK(warns(quick_fit(sample, R"({"priors": {"Linf": {"lower": 50, "upper": 130}}})").warnings, "on-bound"));
  Result informed = quick_fit(sample, R"({"priors": {"Linf": {"mean": 300, "sd": 10}}})");
  CHECK_FALSE(warns(informed.warnings, "on-bound"));
  CHECK(warns(informed.warnings, "prior-dominates"));
  CHECK(estimate(informed, "I", "Linf") == Approx(300).margin(6));
}

TEST_CASE("a long, curved ridge is straightened, which changes the density by the Jacobian alone") {
  const Stock young{{{1000, 0.1, -2}, 0.08, {0.75}}, {0, 0}, 1};
  const Survey survey = survey_of(young, 300);
  const Model model = model_for(kModels[1], survey.sample, SeasonalClock::kPiecewise, {});
  const FitSetup setup = unpacked<FitSetup>(packed(set_up_fit(survey, model)));
  REQUIRE(setup.profile.shears_t0);
  REQUIRE(setup.profile.tail_map);
  const Posterior posterior = posterior_of(survey, model, setup);
  const Posterior plain{posterior.priors, posterior.log_likelihood};
  const LogDensity density = free_density(posterior);
  std::vector<double> gradient(4);
  std::vector<double> unused(4);
  for (const double shift : {-4.0, -0.33, 0.5, 6.0}) {
    std::vector<double> point = setup.mode.point;
    point[kAsymptote] += shift;
    const double value = density(point, gradient);
    const double log_tail_slope = std::log(setup.profile.tail_map->at(point[kAsymptote]).slope);
    CHECK(value - log_tail_slope ==
          Approx(free_density(plain)(free_point(plain, values_at(posterior, point)), unused)));
    point[kAsymptote] += 1e-6;
    CHECK(gradient[kAsymptote] == Approx((density(point, unused) - value) / 1e-6).epsilon(1e-3).margin(1e-3));
  }
  Random random(1);
  CHECK(run_chain(posterior, setup.mode, {.draws = 500}, random).steps < 12 * 500);
}

TEST_CASE("exact ages are fitted by model I, and the bands hold their share of the fish") {
  Sample sample = simulated(R"({"fish": 3000})");
  Random random(1);
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const double age = sample.roles["age"].values[i] = 10 * random.uniform();
    sample.roles["length"].values[i] = kCod.model().length_at(kCod.growth, age) * std::exp(0.139 * random.normal());
  }
  Result result = quick_fit(sample, R"({"level": 0.9})");
  CHECK(warns(result.warnings, "fractional-ages"));
  CHECK(estimate(result, "I", "K") == Approx(0.24).margin(3 * estimate(result, "I", "K", "se")));
  CHECK(result.table("fish").size() <= 1500);
  const Table& curves = result.table("growthCurves");
  const double length = kCod.model().length_at(kCod.growth, curves.at(30, "age").number);
  CHECK(curves.at(30, "predictiveUpper").number == Approx(length * std::exp(1.6449 * 0.139)).epsilon(0.015));
  CHECK(curves.at(30, "predictiveLower").number == Approx(length * std::exp(-1.6449 * 0.139)).epsilon(0.015));
}

TEST_CASE("yield is given by model and against model II, and a curve without a peak is told") {
  const Sample sample = simulated(R"({"fish": 400})");
  const auto with = [&](const std::string& lists) {
    return quick_fit(sample, R"({"models": ["II", "IV"], "yield": {"a": 1e-5, "b": 3, )" + lists + "}}");
  };
  const auto in = [](Result& result, const char* model, const char* name) {
    return number_in(result, "yield", {{"model", model}, {"name", name}}, "estimate");
  };
  Result peaked = with(R"("mortality": [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1], "selectivity": [1, 1, 1, 1, 1, 1, 1])");
  Result carried = with(R"("mortality": [0.1], "selectivity": [1, 1], "oldest": 6)");
  CHECK(in(carried, "IV", "Fmax") == in(peaked, "IV", "Fmax"));
  CHECK(in(peaked, "IV", "F0.1") < in(peaked, "IV", "Fmax"));
  CHECK(in(peaked, "II", "change") == 0);
  CHECK(in(peaked, "IV", "change") ==
        Approx(100 * (in(peaked, "IV", "yieldAtFmax") / in(peaked, "II", "yieldAtFmax") - 1)).margin(0.1));
  CHECK_FALSE(warns(peaked.warnings, "yield-no-peak"));
  Result rising = with(R"("mortality": [1, 1, 1, 1, 1, 1], "selectivity": [0, 0, 0, 0, 1, 1])");
  CHECK(warns(rising.warnings, "yield-no-peak"));
  CHECK(std::isnan(in(rising, "IV", "Fmax")));
  CHECK(in(rising, "IV", "F0.1") > 0);
}

TEST_CASE("impossible rows are skipped, and a fish is chosen by its line") {
  Sample sample = simulated(R"({"fish": 200})");
  sample.roles["age"].values[0] = 0;
  sample.roles["quarter"].values[0] = 1;
  sample.roles["length"].values[1] = 0;
  Result result =
      quick_fit(sample, R"({"models": ["IV"], "fish": [{"line": 9}, {"age": 1, "time": 0, "length": 99}]})");
  CHECK(statistic(result, "n") == 198);
  REQUIRE(result.skipped.size() == 2);
  CHECK(result.skipped[1].lines == std::vector<std::uint32_t>{2});
  CHECK(number_in(result, "chosenFish", {{"fish", 1}, {"name", "trueAge"}}, "length") == sample.values("length")[7]);
  CHECK_THROWS_WITH(quick_fit(sample, R"({"fish": [{"line": 2}]})"), Contains("line 2"));
}

TEST_CASE("a mistyped length is named by its line") {
  Sample sample = simulated(R"({"fish": 500})");
  CHECK_FALSE(warns(quick_fit(sample, R"({"models": ["IV"]})").warnings, "outliers"));
  sample.roles["length"].values[4] *= 10;
  const Warnings warnings = quick_fit(sample, R"({"models": ["IV"]})").warnings;
  REQUIRE(warns(warnings, "outliers"));
  CHECK_THAT(warnings.back().message, Contains("(line 6)"));
}

TEST_CASE("what cannot be fitted is refused with its cause") {
  Sample sample = simulated(R"({"fish": 50})");
  CHECK_THROWS_WITH(quick_fit(untimed(sample), R"({"models": ["II"]})"), Contains("time of capture"));
  CHECK_THROWS_WITH(quick_fit(sample, R"({"models": ["IV"], "spawning": null})"), Contains("spawning season"));
  CHECK_THROWS_WITH(quick_fit(sample, R"({"models": ["III"], "season": "somers"})"), Contains("three times"));
  CHECK_THROWS_WITH(quick_fit(sample, R"({"spawning": {"peak": "02-30", "weeks": 9}})"), Contains("spawning.peak"));
  CHECK_THROWS_WITH(quick_fit(sample, R"({"spawning": {"mu": 0.2}})"), Contains("weeks"));
  CHECK_THROWS_WITH(quick_fit(sample, R"({"priors": {"t0": {"lower": 5, "upper": 6}}})"), Contains("priors.t0"));
  CHECK_THROWS_WITH(quick_fit(sample, R"({"yield": {"a": 1, "b": 3, "mortality": [1, 1], "selectivity": [1]}})"),
                    Contains("yield.selectivity"));
  sample.roles["quarter"].values[3] = 5;
  CHECK_THROWS_WITH(quick_fit(sample, "{}"), Contains("\"quarter\"") && Contains("line 5"));
  sample = untimed(sample);
  sample.roles["age"].values.assign(50, 3);
  CHECK_THROWS_WITH(quick_fit(sample, "{}"), Contains("at least 3 ages"));
  sample.roles["length"].values.assign(50, 7);
  CHECK_THROWS_WITH(quick_fit(sample, "{}"), Contains("no growth"));
}
