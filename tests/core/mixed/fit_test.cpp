#include "mixed/fixtures.hpp"

using namespace annuli;
using namespace annuli::testing;
using Catch::Contains;

TEST_CASE("Simulated parameters are recovered, correlations included") {
  const std::string curve = GENERATE("vonBertalanffy", "gompertz", "logistic");
  const std::string settings =
      R"("fish": 1500, "groups": 2, "correlation": -0.5, "sdT0": 0.2, "curve": ")" + curve + '"';
  const Simulation simulation = simulate(mixed_method(), "{" + settings + "}").simulation;
  Result result = fit(mixed_method(), simulation.fit_spec, tagged_sample(settings));
  CHECK(result.converged);
  REQUIRE(simulation.truth.size() == 13);
  for (std::size_t row = 0; row < simulation.truth.size(); ++row) {
    const Row where{{"name", simulation.truth.at(row, "name")}, {"group", simulation.truth.at(row, "group")}};
    CAPTURE(curve, where[0].cell.text);
    const double error = number_in(result, "estimates", where, "estimate") - simulation.truth.at(row, "value").number;
    CHECK(std::abs(error) < 3.5 * number_in(result, "estimates", where, "se"));
  }
  CHECK(estimate_of(result, "corLinfK", "upper") < -0.3);
}

TEST_CASE("A numeric predictor's coefficient is for one of its own units") {
  Sample sample = tagged_sample(R"("fish": 400, "groups": 4, "groupDifference": 0.1)");
  add_predictor(sample, "warmth", {}, [](int fish) { return 10 + 2 * (fish % 4); });
  Result result = fit_mixed(sample, R"("predictors": {"Linf": ["warmth"]})");
  CHECK(number_in(result, "coefficients", {{"term", "warmth"}}, "estimate") == Approx(std::log(1.1) / 2).margin(0.007));
  CHECK(estimate_of(result, "Linf") == Approx(400 * std::pow(1.1, 1.5)).epsilon(0.03));

  Result labelled = fit_mixed(sample, R"("predictors": {"Linf": ["warmth"]}, "categories": ["warmth"])");
  CHECK(statistic(labelled, "parameters") == statistic(result, "parameters") + 2);
  CHECK(number_in(labelled, "groups", {{"group", "16"}}, "fish") == 100);
}

TEST_CASE("Results do not depend on units") {
  const Sample sample = tagged_sample(R"("fish": 300)");
  Sample other = sample;
  for (double& age : other.roles["age"].values) age *= 365;
  for (double& length : other.roles["length"].values) length /= 1000;
  Result years = fit_mixed(sample);
  Result days = fit_mixed(other);
  const std::map<std::string, double> factors{{"Linf", 1e-3}, {"K", 1 / 365.0}, {"t0", 365},
                                              {"sdK", 1},     {"sdT0", 365},    {"sigma", 1e-3}};
  for (const auto& [name, factor] : factors) {
    for (const char* field : {"estimate", "se", "lower", "upper"}) {
      CHECK(estimate_of(days, name, field) == Approx(estimate_of(years, name, field) * factor).epsilon(1e-4));
    }
  }
}

TEST_CASE("A standard deviation of 0 is a result with a one-sided interval") {
  int at_zero = 0;
  for (int seed = 1; seed <= 6; ++seed) {
    Result result = fit_mixed(tagged_sample(R"("fish": 100, "sdT0": 0, "seed": )" + show(seed)));
    CHECK(result.converged);
    if (estimate_of(result, "sdT0") > 0) continue;
    ++at_zero;
    CHECK_THAT(message_of(result, "sd-at-zero"), Contains("t0"));
    CHECK(estimate_of(result, "sdT0", "lower") == 0);
    CHECK(estimate_of(result, "sdT0", "upper") > 0.01);
    CHECK(std::isnan(estimate_of(result, "sdT0", "se")));
  }
  CHECK(at_zero > 0);
}

TEST_CASE("A level seen at one age is named, and the others keep their intervals") {
  Sample sample = tagged_sample(R"("fish": 200)");
  std::vector<double> oldest(200);
  for (std::size_t row = 0; row < sample.size(); ++row) {
    oldest[static_cast<std::size_t>(sample.values("id")[row])] = sample.values("age")[row];
  }
  add_predictor(sample, "Cohort", {"early", "last"}, [&](int fish) { return oldest[fish] == 1 && fish < 20; });
  Result result = fit_mixed(sample, R"("predictors": {"Linf": ["Cohort"], "K": ["Cohort"], "t0": ["Cohort"]})");
  CHECK(result.converged);
  CHECK_THAT(message_of(result, "unsupported-term"), Contains("Cohort on") && Contains("(last)"));
  CHECK(number_in(result, "estimates", {{"name", "Linf"}, {"group", "early"}}, "se") < 20);
}

TEST_CASE("Growth that is still straight does not determine Linf") {
  Sample sample = tagged_sample(R"("fish": 60)");
  for (std::size_t row = 0; row < sample.size(); ++row) {
    const double age = sample.values("age")[row];
    sample.roles["length"].values[row] = (50 + std::sin(sample.values("id")[row])) * age * (1 + 0.01 * age) + row % 5;
  }
  Result result = fit_mixed(sample);
  CHECK_THAT(message_of(result, "not-identified"), Contains("Linf"));
  CHECK(std::isnan(estimate_of(result, "Linf", "upper")));
}

TEST_CASE("A tag whose predictor changes is skipped and named") {
  Sample sample = tagged_sample(R"("fish": 60, "groups": 2, "recapture": 1, "survival": 1)");
  sample.extras["group"].values[1] = 1;
  Result result = fit_mixed(sample, R"("predictors": {"Linf": ["group"]})");
  CHECK(statistic(result, "n") == 59);
  CHECK_THAT(message_of(result, "predictor-changes"), Contains("tag 1."));
  CHECK(result.skipped.back().lines.front() == 2);
  CHECK_THROWS_WITH(fit_mixed(sample, R"("predictors": {"K": ["age"]})"), Contains("age changes"));
}

TEST_CASE("Aliased terms are dropped and reported") {
  Sample sample = tagged_sample(R"("fish": 60, "groups": 2)");
  add_predictor(sample, "river", {"x", "y"}, [](int fish) { return fish % 2; });
  const Result both = fit_mixed(sample, R"("predictors": {"Linf": ["group", "river"]})");
  CHECK_THAT(message_of(both, "aliased"), Contains("river on Linf"));
  CHECK(statistic(both, "aic") == Approx(statistic(fit_mixed(sample, R"("predictors": {"Linf": ["group"]})"), "aic")));
}

TEST_CASE("Data without recaptures are fitted with a warning") {
  const Result result = fit_mixed(tagged_sample(R"("fish": 200, "recapture": 0)"), R"("validate": {})");
  CHECK_THAT(message_of(result, "no-recaptures"), Contains("hardly separable"));
  CHECK(warns(result.warnings, "no-validation"));
}

TEST_CASE("Held-out lengths are predicted better than by the group's curve, within intervals that cover") {
  Result result = fit_mixed(tagged_sample(R"("fish": 1000)"), R"("validate": {"replicates": 3})");
  CHECK(statistic(result, "validationR2") > statistic(result, "validationGroupR2") + 0.1);
  CHECK(statistic(result, "validationCoverage") == Approx(0.95).margin(0.03));

  const Table& held_out = result.table("heldOut");
  std::vector<double> observed;
  double squares = 0;
  for (std::size_t row = 0; held_out.at(row, "replicate").number == 1; ++row) {
    observed.push_back(held_out.at(row, "observed").number);
    squares += std::pow(observed.back() - held_out.at(row, "predicted").number, 2);
  }
  const double mean = std::reduce(observed.begin(), observed.end()) / static_cast<double>(observed.size());
  double total = 0;
  for (const double length : observed) total += std::pow(length - mean, 2);
  CHECK(number_in(result, "validation", {{"replicate", 1}}, "r2") == Approx(1 - squares / total));
  CHECK(std::abs(result.table("worstPredicted").at(0, "error").number) == statistic(result, "validationLargestError"));
}

TEST_CASE("A fish's interval is narrow among its captures and widens beyond them") {
  const Sample sample = tagged_sample(R"("fish": 100, "oldest": 5, "recapture": 1, "survival": 1)");
  Result result = fit_mixed(sample, R"("predict": {"tags": [1, "nobody"], "ages": [5, 30]})");
  REQUIRE(result.table("predictions").size() == 2);
  const auto at = [&](double age, const char* field) {
    return number_in(result, "predictions", {{"age", age}}, field);
  };
  CHECK(at(5, "length") == Approx(number_in(result, "lengths", {{"id", "1"}, {"age", 5}}, "fitted")));
  CHECK(at(30, "length") == Approx(number_in(result, "fish", {{"id", "1"}}, "Linf")).epsilon(0.01));
  CHECK(at(5, "se") < estimate_of(result, "sigma"));
  CHECK(at(30, "se") > 2 * at(5, "se"));
  CHECK_THAT(message_of(result, "tag-not-found"), Contains("nobody"));
}

TEST_CASE("Candidates are ranked, and a larger model never has a lower likelihood") {
  const Sample sample = tagged_sample(R"("fish": 200, "groups": 2)");
  const std::string grid = R"("curves": ["vonBertalanffy", "gompertz"], "Linf": [[], ["group"]], "K": [[], ["group"]])";
  Result result = fit_mixed(sample, R"("validate": {"replicates": 2}, "candidates": {)" + grid + "}");
  const auto of_model = [&](double model, const char* field) {
    return number_in(result, "ranking", {{"model", model}}, field);
  };
  for (const int first : {1, 5}) {
    for (const int middle : {first + 1, first + 2}) {
      CHECK(of_model(middle, "logLik") >= of_model(first, "logLik"));
      CHECK(of_model(first + 3, "logLik") >= of_model(middle, "logLik"));
    }
  }
  const double best = statistic(result, "model");
  CHECK(result.table("ranking").at(0, "curve").text == "vonBertalanffy");
  CHECK(result.table("ranking").at(0, "Linf").text == "group");
  CHECK(of_model(best, "aic") == statistic(result, "aic"));
  CHECK(of_model(best, "validationR2") == statistic(result, "validationR2"));
  CHECK(number_in(result, "curveComparison", {{"group", "A"}}, "predictionCorrelation") > 0.98);

  const Result alone = fit_mixed(sample, R"("candidates": {"only": 7, )" + grid + "}");
  CHECK(statistic(alone, "aic") == Approx(of_model(7, "aic")).margin(1e-3));
}

TEST_CASE("Quadrature takes over where the Laplace approximation breaks down") {
  const Sample sample = tagged_sample(R"("fish": 20, "correlation": 0.9, "sigma": 30)");
  const Result laplace = fit_mixed(sample, R"("correlated": true, "integration": "laplace")");
  CHECK(warns(laplace.warnings, "approximation-rough"));
  const Result automatic = fit_mixed(sample, R"("correlated": true)");
  CHECK(warns(automatic.warnings, "quadrature-used"));
  CHECK(automatic.converged);
  CHECK(statistic(automatic, "logLik") < statistic(laplace, "logLik"));
}

TEST_CASE("Quadrature and the Laplace approximation agree where that holds") {
  const Sample sample = tagged_sample(R"("fish": 60)");
  Result laplace = fit_mixed(sample);
  Result quadrature = fit_mixed(sample, R"("integration": "quadrature")");
  CHECK(statistic(quadrature, "logLik") == Approx(statistic(laplace, "logLik")).margin(0.3));
  for (const char* name : {"Linf", "K", "sdLinf", "sigma"}) {
    const double se = estimate_of(laplace, name, "se");
    CHECK(estimate_of(quadrature, name) == Approx(estimate_of(laplace, name)).margin(0.3 * se));
    CHECK(estimate_of(quadrature, name, "se") == Approx(se).epsilon(0.1));
  }
}

TEST_CASE("An interval allows for a variance at 0 that could take over") {
  // While growth is nearly straight, variation in Linf and in K look alike.
  Result result = fit_mixed(tagged_sample(R"("K": 0.1, "oldest": 4)"));
  REQUIRE(estimate_of(result, "sdLinf") == 0);
  CHECK(estimate_of(result, "sdK", "lower") < estimate_of(result, "sdK") - 5 * estimate_of(result, "sdK", "se"));
}

TEST_CASE("A mistyped length is named") {
  Sample sample = tagged_sample(R"("fish": 200, "recapture": 1, "survival": 1, "oldest": 5)");
  CHECK_FALSE(warns(fit_mixed(sample).warnings, "unusual-fish"));
  sample.roles["length"].values[1] -= 100;
  CHECK_THAT(message_of(fit_mixed(sample), "unusual-fish"), Contains("of tag 1 lie"));
}

TEST_CASE("Bad options and tables are refused by name") {
  const Sample sample = tagged_sample(R"("fish": 20)");
  CHECK_THROWS_WITH(fit_mixed(sample, R"("predictors": {"t0": [], "ti": ["x"]})"), Contains("predictors.ti"));
  CHECK_THROWS_WITH(fit_mixed(sample, R"("predictors": {"K": ["x:"]})"), Contains("predictors.K"));
  CHECK_THROWS_WITH(fit_mixed(sample, R"("candidates": {"K": [3]})"), Contains("candidates.K"));
  CHECK_THROWS_WITH(fit_mixed(sample, R"("candidates": {"only": 2})"), Contains("candidates.only"));
  CHECK_THROWS_WITH(fit_mixed(sample, R"("validate": {"replicates": 1000})"), Contains("validate.replicates"));
  for (const auto& [role, message] :
       {std::pair("age", "3 different ages"), {"length", "is the same"}, {"id", "5 fish"}}) {
    Sample flat = sample;
    std::fill(flat.roles[role].values.begin(), flat.roles[role].values.end(), 2);
    CHECK_THROWS_WITH(fit_mixed(flat), Contains(message));
  }
}
