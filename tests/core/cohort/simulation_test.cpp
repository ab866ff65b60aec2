// The experiment in the appendix of Croll & van Kooten (2022), and the coverage of the intervals.
#include "cohort/fixtures.hpp"
#include "numerics/summaries.hpp"

using namespace annuli;
using namespace annuli::testing;

namespace {

struct Estimates {
  std::vector<double> asymptotes;
  std::vector<double> spreads;
};

// The paper's stock: K of 0.001 a day, an asymptote of 500 mm, 30 years of 10 ages, equal samples in each.
Estimates appendix(int fish_a_cell, int bias, bool weighted = false) {
  Estimates estimates;
  for (int seed = 1; seed <= 12; ++seed) {
    Sample sample =
        surveys(R"({"K":0.365,"asymptote":500,"spread":14,"recruitSpread":8,"years":30,"ages":10,)"
                R"("mortality":0,"yearVariation":0,"fish":)" +
                show(300 * fish_a_cell) + R"(,"lengthBias":)" + show(bias) + R"(,"seed":)" + show(seed) + "}");
    if (!weighted) sample.roles.erase("samplingWeight");
    Result result = fit_cohorts(sample, R"({"asymptote":"constant"})");
    estimates.asymptotes.push_back(estimate(result, {{"name", "asymptote"}}));
    estimates.spreads.push_back(number_in(result, "asymptotes", {{"year", 2001}}, "spread"));
  }
  return estimates;
}

}  // namespace

TEST_CASE("estimates centre on the truth and tighten with more fish") {
  const Estimates few = appendix(10, 0);
  const Estimates many = appendix(100, 0);
  for (const Estimates& each : {few, many}) {
    CHECK(mean_of(each.asymptotes) == Approx(500).margin(sd_of(each.asymptotes)));
    CHECK(mean_of(each.spreads) == Approx(14).margin(1.5 * sd_of(each.spreads)));
  }
  CHECK(sd_of(many.asymptotes) < 0.6 * sd_of(few.asymptotes));
  CHECK(sd_of(many.spreads) < 0.6 * sd_of(few.spreads));
}

TEST_CASE("length-biased sampling shifts the mean but not the spread, and weights undo it") {
  const int bias = GENERATE(-8, 8);
  const Estimates biased = appendix(50, bias);
  CHECK(mean_of(biased.asymptotes) - 500 == Approx(bias * 14.0 * 14 / 500).epsilon(0.15));
  CHECK(mean_of(biased.spreads) == Approx(14).epsilon(0.01));
  CHECK(mean_of(appendix(50, bias, true).asymptotes) == Approx(500).margin(0.3));
}

TEST_CASE("95 % intervals cover about 95 %, also under sampling weights") {
  const std::string bias = GENERATE("0", "8");
  std::map<std::string, std::vector<double>> covered;
  for (int seed = 1; seed <= 100; ++seed) {
    const Simulation simulation =
        simulate(cohort_method(), R"({"fish":4000,"years":7,"lengthBias":)" + bias + R"(,"seed":)" + show(seed) + "}")
            .simulation;
    Result result = fit_cohorts(sample_of(simulation.fish), simulation.fit_spec);
    for (std::size_t row = 0; row < simulation.truth.size(); ++row) {
      const Row where{{"name", simulation.truth.at(row, "name")}, {"year", simulation.truth.at(row, "year")}};
      const double truth = simulation.truth.at(row, "value").number;
      covered[where[0].cell.text].push_back(estimate(result, where, "lower") <= truth &&
                                            truth <= estimate(result, where, "upper"));
    }
  }
  CHECK(mean_of(covered["K"]) > 0.88);
  CHECK(mean_of(covered["asymptote"]) == Approx(0.95).margin(0.03));
  CHECK(mean_of(covered["asymptoteVariance"]) == Approx(0.95).margin(0.035));
}
