#include <cmath>
#include <numbers>

#include "data/moments.hpp"
#include "methods/curve/cells.hpp"
#include "numerics/distributions.hpp"
#include "numerics/random.hpp"
#include "support.hpp"

using namespace annuli;
using namespace annuli::testing;
using Catch::Contains;

namespace {

Sample fish(const std::vector<double>& ages, const std::vector<double>& lengths) {
  Table table;
  for (std::size_t i = 0; i < ages.size(); ++i) table.add({{"age", ages[i]}, {"length", lengths[i]}});
  return sample_of(table);
}

Sample simulated(const std::string& settings) { return sample_of(simulate(curve_method(), settings).simulation.fish); }

Result fitted(const Sample& sample, const std::string& spec = "{}") { return fit(curve_method(), spec, sample); }

double of(Result& result, const std::string& name, const std::string& field = "estimate") {
  return number_in(result, "estimates", {{"name", name}}, field);
}

std::string exactly(double value) { return show(value, 17); }

// The F statistic of a restricted fit against the full one.
double f_statistic(const Result& restricted, const Result& full) {
  return (statistic(restricted, "rss") / statistic(full, "rss") - 1) * statistic(full, "df");
}

}  // namespace

TEST_CASE("every curve and error model recovers the parameters it was simulated from") {
  const std::string curve = GENERATE("vonBertalanffy", "somers", "gompertz", "logistic", "richards");
  const std::string errors = GENERATE("normal", "lognormal", "cv");
  CAPTURE(curve, errors);
  const std::string model = R"("curve":")" + curve + R"(","errors":")" + errors + '"';
  const Simulation simulation =
      simulate(curve_method(), "{" + model + R"(,"fish":3000,"K":0.4,"oldest":10})").simulation;
  Result result = fitted(sample_of(simulation.fish), "{" + model + R"(,"interval":"wald"})");
  CHECK(result.converged);
  for (std::size_t row = 0; row < simulation.truth.size(); ++row) {
    const std::string name = simulation.truth.at(row, "name").text;
    if (name.empty()) continue;
    CHECK(of(result, name) == Approx(simulation.truth.at(row, "value").number).margin(4 * of(result, name, "se")));
  }
}

TEST_CASE("with K and t0 fixed, the fit is a regression through the origin") {
  const Sample sample = simulated(R"({"fish":40})");
  const std::vector<double>& lengths = sample.values("length");
  double products = 0;
  double squares = 0;
  double total = 0;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const double x = 1 - std::exp(-0.25 * sample.values("age")[i]);
    products += x * lengths[i];
    squares += x * x;
    total += lengths[i] * lengths[i];
  }
  const double rss = total - products * products / squares;
  const double se = std::sqrt(rss / 39 / squares);
  Result result = fitted(sample, R"({"fixed":{"K":0.25,"t0":0}})");
  CHECK(of(result, "Linf") == Approx(products / squares).epsilon(1e-9));
  CHECK(of(result, "Linf", "se") == Approx(se).epsilon(1e-7));
  CHECK(of(result, "Linf", "upper") == Approx(products / squares + student_quantile(0.975, 39) * se).margin(1e-4 * se));
  CHECK(statistic(result, "logLik") == Approx(-20 * (std::log(2 * std::numbers::pi * rss / 40) + 1)));
}

TEST_CASE("fixing a parameter at its profile limit raises the sum of squares by t squared") {
  const std::string curve = GENERATE("vonBertalanffy", "gompertz", "logistic");
  const Sample sample = simulated(R"({"fish":30,"youngest":2})");
  const std::string start = R"({"curve":")" + curve + '"';
  Result full = fitted(sample, start + "}");
  for (const std::string name : {"Linf", "K", curve == "vonBertalanffy" ? "t0" : "ti"}) {
    for (const std::string side : {"lower", "upper"}) {
      CAPTURE(curve, name, side);
      std::string spec = start;
      spec += R"(,"interval":"wald","fixed":{")" + name + "\":" + exactly(of(full, name, side)) + "}}";
      CHECK(f_statistic(fitted(sample, spec), full) == Approx(std::pow(student_quantile(0.975, 27), 2)).epsilon(1e-4));
    }
  }
}

TEST_CASE("the limits of a length at age and an age at length are profile limits too") {
  const Sample sample = simulated(R"({"fish":30})");
  Result full = fitted(sample, R"({"predict":{"ages":[5],"lengths":[450]}})");
  const auto through = [&](double age, double length) {
    return f_statistic(
        fitted(sample, R"({"form":"ogle","fixed":{"tr":)" + exactly(age) + R"(,"Lr":)" + exactly(length) + "}}"), full);
  };
  const auto expected = Approx(std::pow(student_quantile(0.975, 27), 2)).epsilon(1e-4);
  CHECK(through(5, number_in(full, "lengthAtAge", {}, "lower")) == expected);
  CHECK(through(number_in(full, "ageAtLength", {}, "upper"), 450) == expected);
}

TEST_CASE("log-likelihoods are densities of length, and cv limits follow the likelihood ratio") {
  const Sample sample = simulated(R"({"fish":50,"errors":"cv"})");
  for (const std::string errors : {"lognormal", "cv"}) {
    Result result = fitted(sample, R"({"errors":")" + errors + "\"}");
    const double sigma = std::sqrt(statistic(result, "rss") / 50);
    double sum = 0;
    for (std::size_t i = 0; i < sample.size(); ++i) {
      const double mean =
          of(result, "Linf") * (1 - std::exp(-of(result, "K") * (sample.values("age")[i] - of(result, "t0"))));
      const double length = sample.values("length")[i];
      const double z = (errors == "cv" ? length / mean - 1 : std::log(length / mean)) / sigma;
      sum -= z * z / 2 + std::log(std::sqrt(2 * std::numbers::pi) * sigma * (errors == "cv" ? mean : length));
    }
    CHECK(statistic(result, "logLik") == Approx(sum).epsilon(1e-9));
    if (errors != "cv") continue;
    const Result at_limit =
        fitted(sample, R"({"errors":"cv","fixed":{"K":)" + exactly(of(result, "K", "lower")) + "}}");
    CHECK(2 * (sum - statistic(at_limit, "logLik")) == Approx(3.841459).epsilon(1e-4));
  }
}

TEST_CASE("growth that speeds up ends at the straight line, with no asymptote") {
  const Sample sample = fish({1, 2, 3, 4, 5, 6}, {10, 21, 39, 82, 158, 330});
  Result result = fitted(sample, R"({"predict":{"ages":[3.5]}})");
  CHECK(result.converged);
  CHECK(warns(result.warnings, "no-asymptote"));
  CHECK(std::isnan(of(result, "Linf")));
  CHECK(std::isnan(of(result, "Linf", "upper")));
  CHECK(of(result, "K") == 0);
  CHECK(number_in(result, "lengthAtAge", {}, "estimate") == Approx(640.0 / 6));

  // From an infinite estimate, the one limit that exists is still where the threshold is met.
  Result logistic = fitted(sample, R"({"curve":"logistic"})");
  const Result at_limit =
      fitted(sample, R"({"curve":"logistic","fixed":{"ti":)" + exactly(of(logistic, "ti", "lower")) + "}}");
  CHECK(f_statistic(at_limit, logistic) == Approx(std::pow(student_quantile(0.975, 3), 2)).epsilon(1e-3));
}

TEST_CASE("lengths that fall with age give their mean, and no invented K or t0") {
  const std::string curve = GENERATE("vonBertalanffy", "gompertz", "logistic");
  Result result = fitted(fish({1, 2, 3, 4, 5, 6}, {300, 280, 285, 260, 250, 245}), R"({"curve":")" + curve + "\"}");
  CHECK(warns(result.warnings, "no-growth"));
  CHECK(warns(result.warnings, "not-identifiable"));
  CHECK(of(result, "Linf") == Approx(270));
  CHECK(std::isnan(of(result, "K")));
  CHECK(std::isnan(of(result, curve == "vonBertalanffy" ? "t0" : "ti", "lower")));
}

TEST_CASE("growth that is over by the second age has a least K but no estimate") {
  Result result = fitted(fish({1, 1, 2, 2, 3, 3, 4, 4}, {100, 110, 305, 315, 290, 310, 280, 320}));
  CHECK(std::isnan(of(result, "K")));
  CHECK(of(result, "K", "lower") > 1);
  CHECK(of(result, "Linf") == Approx(1820.0 / 6));
}

TEST_CASE("a sigmoid that grows within a gap between ages is found, and its K has no upper limit") {
  const std::string curve = GENERATE("gompertz", "logistic");
  Result result =
      fitted(fish({1, 2, 10, 11, 12, 13, 14, 15}, {3, 1, 6, 610, 595, 605, 590, 600}), R"({"curve":")" + curve + "\"}");
  // A step from 0 through the fish of age 10 to the old fish's mean leaves 9 + 1 + 250.
  CHECK(statistic(result, "rss") == Approx(260).epsilon(1e-3));
  CHECK(std::isnan(of(result, "K", "upper")));
}

TEST_CASE("ti has no upper limit where growth without an asymptote fits too") {
  const Sample sample = fish({1, 2, 3, 4, 5, 6}, {50, 66, 73, 98, 108, 135});
  Result result = fitted(sample, R"({"curve":"logistic"})");
  CHECK(f_statistic(fitted(sample, R"({"curve":"logistic","fixed":{"ti":50}})"), result) <
        std::pow(student_quantile(0.975, 3), 2));
  CHECK(std::isnan(of(result, "ti", "upper")));
}

TEST_CASE("no model fits better than the one in which everything differs") {
  Table table;
  for (int i = 0; i < 16; ++i) {
    const int age = 1 + i / 2;
    table.add(
        {{"age", age}, {"length", 100 + (3 + i % 2) * age * age + 5 * std::sin(i * i)}, {"group", i % 2 ? "F" : "M"}});
  }
  const std::string form = GENERATE("typical", "gallucciQuinn", "francis");
  Result result = fitted(sample_of(table), R"({"interval":"wald","form":")" + form + "\"}");
  const double least = number_in(result, "models", {{"parameters", 7}}, "rss");
  for (std::size_t row = 0; row < 8; ++row) CHECK(result.table("models").at(row, "rss").number >= least * (1 - 1e-9));
}

TEST_CASE("a second fit that is almost as good, outside the limits, is told") {
  const Sample sample = fish({1, 2, 5, 6, 7, 8, 9, 10}, {46, 219, 169, 439, 658, 698, 451, 89});
  Result result = fitted(sample, R"({"curve":"gompertz","level":0.5})");
  CHECK(of(result, "ti", "lower") > 1.93);
  CHECK(f_statistic(fitted(sample, R"({"curve":"gompertz","fixed":{"ti":1.93}})"), result) <
        std::pow(student_quantile(0.75, 5), 2));
  CHECK(warns(result.warnings, "several-optima"));
}

TEST_CASE("a length that the curve never reaches has no age") {
  Result result = fitted(simulated("{}"), R"({"predict":{"lengths":[900]}})");
  CHECK(std::isnan(number_in(result, "ageAtLength", {}, "estimate")));
  CHECK(warns(result.warnings, "length-not-reached"));
}

TEST_CASE("bootstrap limits of a large sample agree with Wald's") {
  const std::string resample = GENERATE("residuals", "cases");
  const std::string errors = GENERATE("normal", "cv");
  const std::string model = R"({"errors":")" + errors + '"';
  Result result = fitted(simulated(model + R"(,"fish":2500})"),
                         model + R"(,"interval":"bootstrap","replicates":400,"resample":")" + resample + "\"}");
  CHECK(of(result, "K", "upper") - of(result, "K", "lower") == Approx(2 * 1.96 * of(result, "K", "se")).epsilon(0.15));
  CHECK(statistic(result, "replicatesFailed") == 0);
}

TEST_CASE("bootstrap replicates that fail or lose the asymptote are counted") {
  const Sample sample = fish({1, 2, 3, 4, 5}, {100, 148, 205, 243, 292});
  Result result = fitted(sample, R"({"interval":"bootstrap","resample":"cases","replicates":500})");
  // Five draws from five ages hold fewer than three of them with probability 305 / 3125.
  CHECK(statistic(result, "replicatesFailed") == Approx(48.8).margin(25));
  CHECK(statistic(result, "replicatesNoAsymptote") > 13);
  CHECK(std::isnan(of(result, "Linf", "upper")));
}

TEST_CASE("the tests find which of twenty groups' parameters differ, and leave out a group that is too small") {
  Table table =
      simulate(curve_method(), R"({"groups":20,"fish":1500,"oldest":8,"groupGap":0.3,"scatter":0.02})").simulation.fish;
  table.add({{"age", 3}, {"length", 300}, {"group", "tiny"}});
  Result result = fitted(sample_of(table), R"({"interval":"wald"})");
  CHECK(warns(result.warnings, "group-too-small"));
  CHECK(result.skipped.at(0).lines == std::vector<std::uint32_t>{1502});
  CHECK(number_in(result, "models", {{"byGroup", "Linf"}}, "chosen") == 1);
  CHECK(number_in(result, "tests", {{"parameter", "all"}}, "df1") == 57);
  CHECK(number_in(result, "estimates", {{"name", "Linf"}, {"group", "T"}}, "estimate") == Approx(392).margin(8));
}

TEST_CASE("groups that differ in everything have the sum of their separate fits") {
  const Sample sample = simulated(R"({"groups":2,"fish":80})");
  double separate = 0;
  for (const double code : {0, 1}) {
    Table table;
    for (std::size_t i = 0; i < sample.size(); ++i) {
      if (sample.values("group")[i] == code)
        table.add({{"age", sample.values("age")[i]}, {"length", sample.values("length")[i]}});
    }
    separate += statistic(fitted(sample_of(table)), "rss");
  }
  CHECK(statistic(fitted(sample, R"({"byGroup":["Linf","K","t0"]})"), "rss") == Approx(separate).epsilon(1e-10));
}

TEST_CASE("a model-averaged length has the unconditional standard error") {
  const Sample sample = simulated(R"({"fish":40})");
  Result ranked = fitted(sample, R"({"curves":["gompertz","logistic","somers"],"predict":{"ages":[2]}})");
  CHECK(warns(ranked.warnings, "curve-not-ranked"));
  Moments between;
  double within = 0;
  for (const std::string curve : {"gompertz", "logistic"}) {
    Result single = fitted(sample, R"({"curve":")" + curve + R"(","predict":{"ages":[2]}})");
    const double weight = std::exp(200 - statistic(single, "aicc") / 2);
    between.add(number_in(single, "lengthAtAge", {}, "estimate"), weight);
    within += weight * std::pow(number_in(single, "lengthAtAge", {}, "se"), 2);
  }
  CHECK(number_in(ranked, "averagedLengthAtAge", {}, "estimate") == Approx(between.mean));
  CHECK(number_in(ranked, "averagedLengthAtAge", {}, "se") ==
        Approx(std::sqrt((within + between.squares) / between.weight)));
}

TEST_CASE("a slip of the pen is named by its line") {
  Sample sample = simulated(R"({"fish":60})");
  sample.roles["length"].values[17] /= 10;
  Result result = fitted(sample);
  CHECK(number_in(result, "outliers", {}, "line") == 19);
}

TEST_CASE("pooling unrounded ages keeps the sum of squares to a millionth") {
  Random random(3);
  std::vector<double> ages(20000);
  std::vector<double> lengths;
  for (double& age : ages) {
    age = 0.5 + 15 * std::pow(random.uniform(), 2);
    lengths.push_back(500 * (1 - std::exp(-0.4 * age)) + 20 * random.normal());
  }
  const Sample sample = fish(ages, lengths);
  CHECK(curve::summarise(sample, {}, 1).groups[0].cells.size() <= curve::kMostExactAges);
  Result result = fitted(sample, R"({"interval":"wald"})");
  const double asymptote = of(result, "Linf");
  const double rate = of(result, "K");
  const double zero_age = of(result, "t0");
  double rss = 0;
  for (std::size_t i = 0; i < ages.size(); ++i)
    rss += std::pow(lengths[i] + asymptote * std::expm1(-rate * (ages[i] - zero_age)), 2);
  CHECK(statistic(result, "rss") == Approx(rss).epsilon(1e-6));
  CHECK(result.table("fish").size() <= 3000);
}

TEST_CASE("what cannot be fitted is refused by its cause") {
  CHECK_THROWS_WITH(fitted(fish({1, 1, 2, 2}, {5, 6, 9, 10})), Contains("2 distinct ages"));
  CHECK_THROWS_WITH(fitted(fish({1, 2, 3}, {5, 8, 9})), Contains("Too few fish"));
  const Sample sample = simulated(R"({"fish":20})");
  CHECK_THROWS_WITH(fitted(sample, R"({"form":"ogle"})"), Contains("Lr or tr"));
  CHECK_THROWS_WITH(fitted(sample, R"({"fixed":{"ti":1}})"), Contains("\"ti\""));
  CHECK_THROWS_WITH(fitted(sample, R"({"curve":"somers"})"), Contains("times of the year"));
  CHECK_THROWS_WITH(fitted(sample, R"({"errors":"lognormal","fixed":{"t0":5}})"), Contains("not above 0"));
}
