// Surveys as they come: with gaps, thin tails, errors and weights.
#include "cohort/fixtures.hpp"
#include "numerics/random.hpp"

using namespace annuli;
using namespace annuli::testing;
using Catch::Contains;

TEST_CASE("a year without a survey gives the steps around it their common value") {
  const Sample full = surveys(R"({"fish":400000,"years":9,"yearVariation":0.1})");
  Result whole = fit_cohorts(full, R"({"jackknife":true})");
  Result gap = fit_cohorts(without(full, [](double year, double) { return year == 2005; }));
  CHECK(gap.converged);
  CHECK(warns(gap.warnings, "not-identifiable"));
  CHECK_FALSE(warns(whole.warnings, "not-identifiable"));
  CHECK(statistic(gap, "parameters") == statistic(whole, "parameters") - 2);

  const auto asymptote = [](Result& result, int year, const char* status) {
    return estimate(result, {{"name", "asymptote"}, {"year", year}, {"status", status}});
  };
  const double r = std::exp(-estimate(whole, {{"name", "K"}}));
  const double common = asymptote(gap, 2004, "common");
  CHECK(asymptote(gap, 2005, "common") == common);
  CHECK(common ==
        Approx((r * asymptote(whole, 2004, "estimated") + asymptote(whole, 2005, "estimated")) / (1 + r)).margin(1));
  CHECK(asymptote(gap, 2006, "estimated") == Approx(asymptote(whole, 2006, "estimated")).margin(1));
  const double recruits = estimate(gap, {{"name", "startMean"}, {"year", 2005}, {"status", "common"}});
  CHECK(r * recruits + (1 - r) * common == Approx(number_in(gap, "meanLength", {{"year", 2006}}, "age2")).margin(0.1));

  CHECK(number_in(whole, "jackknife", {{"omitted", 2005}, {"year", 2004}}, "asymptote") == Approx(common));
  CHECK(std::isnan(number_in(whole, "jackknife", {{"omitted", 2001}, {"year", 2001}}, "asymptote")));
  CHECK(whole.table("jackknifeFits").size() == 9);
}

TEST_CASE("a cohort without fish has no estimate, and one with a single fish borrows its variance") {
  const Sample sample = without(surveys(), [](double year, double age) { return year - age <= 1994; });
  Result result = fit_cohorts(with_fish(sample, 2001, 8, 391));
  CHECK(result.converged);
  CHECK(warns(result.warnings, "no-estimate"));
  CHECK(warns(result.warnings, "variance-borrowed"));
  CHECK(std::isnan(estimate(result, {{"name", "startMean"}, {"age", 7}})));
  CHECK(std::isnan(number_in(result, "meanLength", {{"year", 2002}}, "age8")));
  CHECK(estimate(result, {{"name", "startMean"}, {"age", 8}}) == Approx(391));
  CHECK(std::sqrt(estimate(result, {{"name", "startVariance"}, {"age", 8}, {"status", "borrowed"}})) ==
        Approx(32).margin(5));
}

TEST_CASE("a thin tail of ages gets a suggested range, which can be chosen") {
  const Sample sample = surveys(R"({"ages":20,"mortality":0.4})");
  Result all = fit_cohorts(sample);
  CHECK(all.converged);
  CHECK(warns(all.warnings, "thin-ages"));
  CHECK(statistic(all, "suggestedMaxAge") == 10);
  Result chosen = fit_cohorts(sample, R"({"maxAge":10})");
  CHECK_FALSE(warns(chosen.warnings, "thin-ages"));
  CHECK(chosen.skipped.size() == 1);
  CHECK(chosen.table("cells").size() == 150);
}

TEST_CASE("too few fish for the parameters are told") {
  CHECK(warns(fit_cohorts(surveys(R"({"fish":600})")).warnings, "few-fish"));
  CHECK_FALSE(warns(fit_cohorts(surveys()).warnings, "few-fish"));
}

TEST_CASE("an outlier is named, even in a cell whose variance it inflates") {
  Result result = fit_cohorts(with_fish(surveys(), 2001, 8, 3900));
  CHECK(result.converged);
  CHECK(number_in(result, "outliers", {{"line", 9999}}, "distance") > 50);
  CHECK_FALSE(warns(fit_cohorts(surveys()).warnings, "outliers"));
}

TEST_CASE("unusable tables are refused with the cause") {
  const Sample sample = surveys(R"({"fish":600})");
  CHECK_THROWS_WITH(fit_cohorts(with_fish(sample, 20019, 3, 250)), Contains("20019") && Contains("line 9999"));
  CHECK_THROWS_WITH(fit_cohorts(with_fish(sample, 2091, 3, 250)), Contains("2091") && Contains("line 9999"));
  CHECK_THROWS_WITH(fit_cohorts(with_fish(sample, 201, 3, 250)), Contains("year 201 "));
  CHECK_THROWS_WITH(fit_cohorts(with_fish(sample, 2003, 999, 250)), Contains("999") && Contains("maxAge"));
  CHECK_THROWS_WITH(fit_cohorts(with_fish(sample, 2003, 2.5, 250)), Contains("curve method") && Contains("line 9999"));
  CHECK_THROWS_WITH(fit_cohorts(with_fish(sample, 2003.5, 2, 250)), Contains("survey method"));
  CHECK_THROWS_WITH(fit_cohorts(without(sample, [](double year, double) { return year != 2003; })),
                    Contains("curve method"));
  CHECK_THROWS_WITH(fit_cohorts(without(sample, [](double, double age) { return age > 2; })),
                    Contains("cannot tell K"));
  CHECK_THROWS_WITH(fit_cohorts(sample, R"({"classes":{"bounds":[3,7]}})"), Contains("bound 7"));
  CHECK_THROWS_WITH(fit_cohorts(sample, R"({"classes":{"bounds":[4,2]}})"), Contains("classes.bounds"));
}

TEST_CASE("results depend on neither the unit of length nor the scale of the weights") {
  const Sample sample = surveys(R"({"lengthBias":3})");
  Sample scaled = sample;
  for (double& length : scaled.roles["length"].values) length /= 1000;
  for (double& weight : scaled.roles["samplingWeight"].values) weight *= 1e6;
  Result mm = fit_cohorts(sample, R"({"maxLength":600})");
  Result metres = fit_cohorts(scaled, R"({"maxLength":0.6})");
  CHECK(warns(mm.warnings, "weights-approximate"));
  CHECK(statistic(metres, "logLik") == Approx(statistic(mm, "logLik") + 6000 * std::log(1000)));
  for (const char* name : {"limitation", "limitationVariance"}) {
    const Row where{{"name", name}, {"year", 2007}};
    for (const char* field : {"estimate", "upper"})
      CHECK(estimate(metres, where, field) == Approx(estimate(mm, where, field)));
  }
}

TEST_CASE("shrinking is told, and can be ruled out") {
  const Sample sample = surveys(R"({"poorYear":0.4})");
  CHECK(warns(fit_cohorts(sample).warnings, "cohorts-shrink"));
  Result held = fit_cohorts(sample, R"({"shrink":false})");
  CHECK(held.converged);
  CHECK(number_in(held, "meanLength", {{"year", 2009}}, "age8") ==
        Approx(number_in(held, "meanLength", {{"year", 2008}}, "age7")));
}

TEST_CASE("scraps of data give a finite likelihood or a refusal") {
  const std::vector<std::string> specs{"{}", R"({"asymptote":"constant"})", R"({"shrink":false,"jackknife":true})",
                                       R"({"classes":{"by":"length","bounds":[200]}})"};
  Random random(3);
  int fitted = 0;
  for (int trial = 0; trial < 120; ++trial) {
    Sample sample;
    for (std::size_t rows = 1 + random.below(60); rows > 0; --rows) {
      const double age = random.below(5);
      const double length = trial % 3 == 0 ? 100.0 * random.below(4) : 100 + 50 * age + 20 * random.normal();
      sample = with_fish(std::move(sample), 2000 + random.below(5), age, length);
    }
    try {
      const Result result = fit_cohorts(sample, specs[trial % specs.size()]);
      CHECK(std::isfinite(statistic(result, "logLik")));
      CHECK((result.converged || warns(result.warnings, "not-converged")));
      ++fitted;
    } catch (const Refusal& refusal) {
      CHECK(std::string(refusal.what()).size() > 20);
    }
  }
  CHECK(fitted > 60);
}
