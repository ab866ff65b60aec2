// Clusters and length-stratified ages, against simulated truth and against refits.
#include "cohort/hauls.hpp"
#include "numerics/summaries.hpp"

using namespace annuli;
using namespace annuli::testing;
using Catch::Contains;

namespace {

const char* const kRaised = R"({"subsample":{"width":20}})";
const char* const kBalanced = R"({"subsample":{"width":20,"balanceAges":true}})";

Sample unclustered(Sample sample) {
  sample.roles.erase("cluster");
  return sample;
}

// The means, over repeated surveys, of whether each interval held the truth, and of some other results.
std::map<std::string, double> study(const Hauls& hauls, const std::string& spec, int repeats, bool clustered = true) {
  std::map<std::string, double> means;
  for (int seed = 1; seed <= repeats; ++seed) {
    Result result = fit_cohorts(clustered ? hauls.draw(seed) : unclustered(hauls.draw(seed)), spec);
    const auto add = [&](const std::string& name, double value) { means[name] += value / repeats; };
    const auto cover = [&](const char* name, const Cell& year, double truth, double among) {
      const Row where{{"name", name}, {"year", year}};
      add(name, (estimate(result, where, "lower") <= truth && truth <= estimate(result, where, "upper")) / among);
    };
    cover("K", {}, Hauls::kK, 1);
    for (int year = 0; year + 1 < hauls.years; ++year) {
      cover("asymptote", Hauls::kFirstYear + year, hauls.asymptote(year), hauls.years - 1);
      cover("asymptoteVariance", Hauls::kFirstYear + year, 2 * Hauls::kSpread * Hauls::kSpread / Hauls::kK,
            hauls.years - 1);
    }
    add("meanK", estimate(result, {{"name", "K"}}));
    add("seK", estimate(result, {{"name", "K"}}, "se"));
    add("rejected", number_in(result, "models", {{"model", "yearly"}}, "p") < 0.05);
    add("yearlyByAic", number_in(result, "models", {{"model", "yearly"}}, "deltaAic") == 0);
    add("dispersion", statistic(result, "dispersion"));
    add("lackOfFit", warns(result.warnings, "lack-of-fit"));
  }
  return means;
}

}  // namespace

TEST_CASE("intervals and tests hold their level under hauls and a subsample") {
  const auto [quota, spec] = GENERATE(std::pair{0, "{}"}, std::pair{15, kRaised}, std::pair{15, kBalanced});
  auto found = study({.quota = quota}, spec, 60);
  CHECK(found["K"] > 0.86);
  CHECK(found["asymptote"] == Approx(0.95).margin(0.04));
  CHECK(found["meanK"] == Approx(Hauls::kK).epsilon(0.02));
  CHECK(found["rejected"] < 0.14);
  CHECK(found["dispersion"] == Approx(1).margin(0.2));
  CHECK(found["lackOfFit"] < 0.05);
}

TEST_CASE("without the design the same surveys mislead, and with it real swings are still found") {
  auto plain = study({.quota = 15}, "{}", 20, false);
  CHECK(plain["asymptote"] < 0.8);
  CHECK(study({}, "{}", 20, false)["rejected"] > 0.7);
  CHECK(study({.quota = 15, .swing = 90}, kRaised, 10)["rejected"] > 0.8);
}

// Slow, so it runs only by name: tests_cohort "[coverage]".
TEST_CASE("the coverage of designs", "[.][coverage]") {
  const auto print = [](const char* name, const Hauls& hauls, const char* spec, bool clustered = true) {
    std::printf("%-26s", name);
    for (const auto& [key, value] : study(hauls, spec, 400, clustered)) std::printf(" %s %.3f", key.c_str(), value);
    std::printf("\n");
  };
  print("hauls, ignored", {}, "{}", false);
  print("hauls", {}, "{}");
  print("5 hauls a year", {.hauls = 5}, "{}");
  print("hauls of no effect", {.correlation = 0}, "{}");
  print("stations", {.stations = true}, "{}");
  print("hauls and bins, ignored", {.quota = 15}, "{}", false);
  print("hauls and bins", {.quota = 15}, kRaised);
  print("hauls and bins, balanced", {.quota = 15}, kBalanced);
  print("hauls and bins of 5", {.quota = 5}, kRaised);
  print("bins", {.correlation = 0, .quota = 15}, kRaised, false);
}

TEST_CASE("clusters leave the estimates alone, and their errors match refits without each haul") {
  const Hauls hauls{.years = 4, .hauls = 30};
  const Sample sample = hauls.draw(1);
  Result result = fit_cohorts(sample);
  Result plain = fit_cohorts(unclustered(sample));
  for (const Row& where : {Row{{"name", "K"}}, Row{{"name", "asymptote"}, {"year", 2002}}}) {
    CHECK(estimate(result, where) == estimate(plain, where));
    const double se = estimate(result, where, "se");
    CHECK(estimate(result, where, "designEffect") == Approx(std::pow(se / estimate(plain, where, "se"), 2)));
    double variance = 0;
    for (int haul = 0; haul < hauls.years * hauls.hauls; ++haul) {
      std::size_t row = 0;
      const auto in_haul = [&](double, double) { return sample.values("cluster")[row++] == haul; };
      Result refit = fit_cohorts(unclustered(without(sample, in_haul)));
      variance += std::pow(estimate(refit, where) - estimate(result, where), 2) * (hauls.hauls - 1) / hauls.hauls;
    }
    CHECK(se == Approx(std::sqrt(variance)).epsilon(0.1));
  }
  CHECK(statistic(result, "clusters") == 120);
  CHECK(statistic(result, "aic") ==
        Approx(2 * statistic(result, "effectiveParameters") - 2 * statistic(result, "logLik")));
  CHECK(result.table("models").at(1, "approximate") == Cell(false));
}

TEST_CASE("thousands of clusters of one fish, which are linearised, give the plain errors and tests") {
  Sample sample = Hauls{.correlation = 0}.draw(2);
  Result plain = fit_cohorts(unclustered(sample));
  Column& cluster = sample.roles.at("cluster");
  std::iota(cluster.values.begin(), cluster.values.end(), 0);
  cluster.labels.resize(sample.size(), "fish");
  Result result = fit_cohorts(sample);
  CHECK(estimate(result, {{"name", "K"}}, "designEffect") == Approx(1).margin(0.1));
  CHECK(statistic(result, "effectiveParameters") == Approx(statistic(plain, "parameters")).epsilon(0.05));
  CHECK(statistic(result, "dispersion") == Approx(statistic(plain, "dispersion")).epsilon(0.1));
  const Row yearly{{"model", "yearly"}};
  CHECK(number_in(result, "models", yearly, "p") == Approx(number_in(plain, "models", yearly, "p")).margin(0.03));
}

TEST_CASE("a subsample is raised within each year, and each year counts as its aged fish") {
  Sample sample = unclustered(Hauls{.quota = 10}.draw(3));
  Result result = fit_cohorts(sample, kRaised);
  const auto bin_of = [](const Sample& rows, std::size_t row) {
    return std::pair(rows.values("stratum")[row], std::floor(rows.values("length")[row] / Hauls::kBinWidth));
  };
  std::map<std::pair<double, double>, std::array<double, 2>> bins;
  std::map<double, std::array<double, 2>> years;
  for (const int aged : {0, 1}) {
    const Sample& rows = aged == 1 ? sample : *sample.measured;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      ++bins[bin_of(rows, row)][aged];
      ++years[bin_of(rows, row).first][aged];
    }
  }
  for (std::size_t row = 0; row < sample.size(); ++row) {
    const auto& bin = bins[bin_of(sample, row)];
    const auto& year = years[bin_of(sample, row).first];
    sample.roles["samplingWeight"].values.push_back(bin[0] / bin[1] * year[1] / year[0]);
  }
  Result by_hand = fit_cohorts(sample);
  CHECK(estimate(result, {{"name", "K"}}) == Approx(estimate(by_hand, {{"name", "K"}})));
  CHECK(statistic(result, "logLik") == Approx(statistic(by_hand, "logLik")));
  CHECK(statistic(result, "measured") == sample.measured->size());
  CHECK(warns(by_hand.warnings, "weights-approximate"));
  CHECK_FALSE(warns(result.warnings, "weights-approximate"));
}

TEST_CASE("a design works with the other options") {
  const std::string option =
      GENERATE(R"("jackknife":true)", R"("shrink":false)", R"("minAge":2)", R"("classes":{"by":"age","bounds":[2]})",
               R"("classes":{"by":"length","bounds":[250]})");
  Result result = fit_cohorts(Hauls{.quota = 15}.draw(4), R"({"subsample":{"width":20},)" + option + "}");
  CHECK(estimate(result, {{"name", "K"}}) == Approx(Hauls::kK).margin(3 * estimate(result, {{"name", "K"}}, "se")));
  const Table& models = result.table("models");
  CHECK(models.at(models.size() - 1, "p").number > 0.001);
  if (option != R"("jackknife":true)") return;
  CHECK(number_in(result, "jackknifeFits", {{"omitted", 2003}}, "K") == Approx(Hauls::kK).epsilon(0.15));
}

TEST_CASE("a year of one haul borrows its errors, and a missing year leaves the test sound") {
  const Sample all = Hauls{}.draw(5);
  std::size_t row = 0;
  Sample sample = without(all, [&](double year, double) {
    const double haul = all.values("cluster")[row++];
    return (year == 2002 && haul != 15) || year == 2005;
  });
  sample.roles.at("cluster").labels = all.roles.at("cluster").labels;
  Result result = fit_cohorts(sample);
  Result full = fit_cohorts(all);
  const Row step{{"name", "asymptote"}, {"year", 2001}};
  CHECK(warns(result.warnings, "single-cluster-year"));
  CHECK(estimate(result, step, "se") > 1.5 * estimate(full, step, "se"));
  CHECK(number_in(result, "models", {{"model", "yearly"}}, "p") > 0.001);
}

TEST_CASE("clusters that cannot be told from growth are refused by name") {
  Sample sample = Hauls{}.draw(1);
  const auto refusal = [&](const std::vector<double>& codes, const std::string& words) {
    sample.roles.at("cluster").values = codes;
    CHECK_THROWS_WITH(fit_cohorts(sample), Contains("\"Haul\"") && Contains(words));
  };
  refusal(std::vector<double>(sample.size()), "for all the aged fish");
  refusal(sample.values("stratum"), "in each year");
  refusal(sample.values("age"), "at each age");
  CHECK_THROWS_WITH(fit_cohorts(unclustered(sample), kRaised), Contains("\"subsample\""));
}

TEST_CASE("a misfit beyond the differences between hauls is reported as the model's") {
  Sample sample = Hauls{}.draw(6);
  for (std::size_t row = 0; row < sample.size(); ++row)
    sample.roles.at("length").values[row] += sample.values("age")[row] == 3 ? 20 : 0;
  const Warnings warnings = fit_cohorts(sample).warnings;
  const auto found = std::find_if(warnings.begin(), warnings.end(),
                                  [](const Warning& warning) { return warning.code == "lack-of-fit"; });
  REQUIRE(found != warnings.end());
  CHECK_THAT(found->message, Contains("differences between clusters"));
}

TEST_CASE("an undeclared design is noticed, and a declared one is not") {
  Sample sample = Hauls{.quota = 15}.draw(1);
  const Warnings declared = fit_cohorts(sample, kRaised).warnings;
  sample.suspects = {sample.roles.at("cluster")};
  const Warnings undeclared = fit_cohorts(unclustered(sample)).warnings;
  for (const char* code : {"looks-stratified", "looks-clustered"}) {
    CHECK(warns(undeclared, code));
    CHECK_FALSE(warns(declared, code));
  }
  for (const Warning& warning : undeclared) CHECK_THAT(warning.message, !Contains("may be alike"));
}
