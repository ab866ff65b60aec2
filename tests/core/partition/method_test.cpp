#include <cmath>

#include "support.hpp"

using namespace annuli;
using namespace annuli::testing;
using Catch::Contains;

namespace {

Sample stock(const std::string& settings) { return sample_of(simulate(partition_method(), settings).simulation.fish); }

Result quick_fit(const Sample& sample, const std::string& options) {
  return fit(partition_method(), R"({"chains":2,"draws":400,"warmup":200,)" + options + "}", sample);
}

void check_recovers(Result& result, const Table& truth) {
  for (std::size_t row = 0; row < truth.size(); ++row) {
    const Row where{{"name", truth.at(row, "name")}};
    INFO(where[0].cell.text);
    CHECK(number_in(result, "estimates", where, "estimate") ==
          Approx(truth.at(row, "value").number).margin(3.5 * number_in(result, "estimates", where, "se")));
  }
}

Sample with_first(Sample sample, const std::string& role, double value) {
  sample.roles[role].values[0] = value;
  return sample;
}

}  // namespace

TEST_CASE("a fit recovers the simulator's truth, and continues past the oldest age") {
  const Simulation simulation = simulate(partition_method(), R"({"fish":7000})").simulation;
  Result result = quick_fit(sample_of(simulation.fish), R"("fixed":{"x0":5})");
  check_recovers(result, simulation.truth);
  CHECK_FALSE(warns(result.warnings, "psi-close-to-prior"));
  CHECK_FALSE(warns(result.warnings, "lack-of-fit"));
  CHECK(number_in(result, "ages", {{"age", 7}}, "mean") ==
        Approx(simulation.curve.at(7, "length").number).epsilon(0.01));
  CHECK(number_in(result, "ages", {{"age", 10}}, "n") == 0);
  CHECK(number_in(result, "ages", {{"age", 10}}, "mean") > number_in(result, "ages", {{"age", 9}}, "mean"));
}

TEST_CASE("a yearly environment finds the year that was poor") {
  const Simulation simulation =
      simulate(partition_method(), R"({"fish":3000,"ages":5,"years":6,"sdYear":0.15})").simulation;
  Result result = quick_fit(sample_of(simulation.fish), R"("fixed":{"x0":5},"environment":"yearly")");
  check_recovers(result, simulation.truth);
  CHECK(number_in(result, "ages", {{"age", 3}}, "sampledMean") ==
        Approx(number_in(result, "ages", {{"age", 3}}, "observedMean")).epsilon(0.01));
  // Fish of age 1 show the environment of the year before their capture directly.
  const auto ratio = [&](const char* table, const Row& one, const Row& other, const char* field) {
    return number_in(result, table, one, field) / number_in(result, table, other, field);
  };
  for (int year = 2002; year <= 2006; ++year) {
    CHECK(ratio("years", {{"year", year - 1}}, {{"year", 2000}}, "environment") ==
          Approx(ratio("cells", {{"year", year}, {"age", 1}}, {{"year", 2001}, {"age", 1}}, "observedMean"))
              .epsilon(0.05));
  }
}

TEST_CASE("what the data cannot say is told") {
  const Result alike = quick_fit(stock(R"({"fish":140,"cvK":0.01,"cvW":0.15})"), R"("fixed":{"x0":5})");
  CHECK(warns(alike.warnings, "psi-close-to-prior"));
  const Result arc = quick_fit(stock(R"({"fish":350,"cvK":0.1,"cvW":0.1,"psi":1})"), R"("fixed":{"x0":5,"psi":1})");
  CHECK(warns(arc.warnings, "split-unclear"));
  CHECK(warns(arc.warnings, "psi-fixed"));
  CHECK(
      warns(quick_fit(stock(R"({"cvK":0.3,"cvW":0.02,"psi":0.7})"), R"("fixed":{"x0":5})").warnings, "negative-skew"));
  const Sample large_young = stock(R"({"x0":50,"Linf":150})");
  CHECK(warns(quick_fit(large_young, R"("fixed":{"x0":0})").warnings, "lack-of-fit"));
  CHECK_FALSE(warns(quick_fit(large_young, R"("seed":1)").warnings, "lack-of-fit"));
}

TEST_CASE("results do not depend on the unit of length") {
  Sample sample = stock("{}");
  Result mm = quick_fit(sample, R"("seed":1)");
  for (double& length : sample.roles["length"].values) length /= 1000;
  Result metres = quick_fit(sample, R"("seed":1)");
  for (const auto& [name, scale] : {std::pair{"K", 1.0}, {"Linf", 1000.0}, {"cvK", 1.0}}) {
    CHECK(scale * number_in(metres, "estimates", {{"name", name}}, "estimate") ==
          Approx(number_in(mm, "estimates", {{"name", name}}, "estimate"))
              .margin(0.3 * number_in(mm, "estimates", {{"name", name}}, "se")));
  }
}

TEST_CASE("age 0 is skipped, and what the model cannot describe is refused") {
  const Sample sample = stock(R"({"fish":140})");
  const Result result = quick_fit(with_first(with_first(sample, "age", 0), "length", 0), R"("fixed":{"cvK":0})");
  CHECK(result.skipped.at(0).lines == std::vector<std::uint32_t>{2});
  CHECK(statistic(result, "n") == 140 - sample.values("count")[0]);
  CHECK(statistic(result, "share") == Approx(0).margin(1e-12));

  const std::string yearly = R"("environment":"yearly")";
  CHECK_THROWS_WITH(quick_fit(with_first(sample, "age", 1.5), yearly), Contains("whole steps") && Contains("line 2"));
  CHECK_THROWS_WITH(quick_fit(with_first(sample, "length", 0), yearly),
                    Contains("positive lengths") && Contains("line 2"));
  CHECK_THROWS_WITH(quick_fit(with_first(sample, "age", 1e9), yearly), Contains("at most 300"));
  CHECK_THROWS_WITH(quick_fit(with_first(sample, "year", 20019), yearly), Contains("mistyped") && Contains("line 2"));
  CHECK_THROWS_WITH(quick_fit(sample, R"("fixed":{"cvK":0,"cvW":0})"), Contains("fixed.cvW"));
  CHECK_THROWS_WITH(quick_fit(sample, R"("fixed":{"K":0.3},"priors":{"K":{"upper":1}})"), Contains("fixed.K"));

  Sample changed = sample;
  changed.roles["year"] = changed.roles["age"];
  CHECK_THROWS_WITH(quick_fit(changed, yearly), Contains("more than one cohort"));
  changed.roles["length"] = changed.roles["age"];
  CHECK_THROWS_WITH(quick_fit(changed, R"("seed":1)"), Contains("no spread"));
  changed.roles.erase("year");
  CHECK_THROWS_WITH(quick_fit(changed, yearly), Contains("needs the year"));
}
