// The slope on a covariate, and the histograms, under a sampling design.
#include "cohort/hauls.hpp"

using namespace annuli;
using namespace annuli::testing;

namespace {

constexpr double kTrueSlope = 15;

struct SlopeStudy {
  double covered = 0;
  double slope = 0;
  double variance_left = 0;
};

// Means over series of ten years, each with its own covariate and its own good and poor years.
SlopeStudy slope_study(Hauls hauls, double sd_between, int repeats, bool declared = true) {
  hauls.years = 10;
  SlopeStudy means;
  for (int seed = 1; seed <= repeats; ++seed) {
    Random random(seed, 1);
    std::vector<double> covariate(hauls.years);
    for (int year = 0; year < hauls.years; ++year) {
      covariate[year] = random.normal();
      hauls.shifts[year] = kTrueSlope * covariate[year] + sd_between * random.normal();
    }
    Sample sample = hauls.draw(seed);
    Column& column = sample.roles["covariate"] = {"Temperature"};
    for (const double year : sample.values("year"))
      column.values.push_back(covariate[static_cast<int>(year) - Hauls::kFirstYear]);
    if (!declared) sample.roles.erase("cluster");
    Result result = fit_cohorts(sample, hauls.quota > 0 ? R"({"subsample":{"width":20}})" : "{}");
    const auto slope = [&](const char* field) {
      return number_in(result, "covariateEffect", {{"name", "slope"}}, field);
    };
    means.covered += (slope("lower") <= kTrueSlope && kTrueSlope <= slope("upper") ? 1.0 : 0.0) / repeats;
    means.slope += slope("estimate") / repeats;
    means.variance_left += std::pow(number_in(result, "covariateFit", {}, "sdUnexplained"), 2) / repeats;
  }
  return means;
}

}  // namespace

TEST_CASE("the slope and the variance between years are recovered under hauls and a subsample") {
  const SlopeStudy found = slope_study({.quota = GENERATE(0, 15)}, 20, 80);
  CHECK(found.covered > 0.88);
  CHECK(found.slope == Approx(kTrueSlope).margin(3));
  CHECK(std::sqrt(found.variance_left) == Approx(20).margin(3));
}

TEST_CASE("differences between hauls pass for differences between years unless the cluster is named") {
  // The true variance is 0. An estimate cannot be below that, so its mean is above it even with the cluster.
  CHECK(slope_study({}, 0, 30, false).variance_left > 2.5 * slope_study({}, 0, 30).variance_left);
}

TEST_CASE("the histograms of a subsample are raised to the catch") {
  const auto share_of_short = [](int quota, const std::string& spec) {
    Result result = fit_cohorts(Hauls{.fish = 300, .quota = quota}.draw(1), spec);
    const Table& bars = result.table("histograms");
    double share = 0;
    for (std::size_t row = 0; row < bars.size(); ++row) {
      const auto field = [&](const char* name) { return bars.at(row, name).number; };
      const double below = std::clamp((119.5 - field("from")) / (field("to") - field("from")), 0.0, 1.0);
      if (field("age") == 1) share += below * field("observedShare") / Hauls().years;
    }
    return share;
  };
  // Recruits are Normal(140, 15^2), and 8.6 % of them are recorded as under 120.
  CHECK(share_of_short(40, R"({"subsample":{"width":20}})") == Approx(0.086).margin(0.02));
  CHECK(share_of_short(40, "{}") > 0.2);
}

TEST_CASE("coverage of the slope under designs", "[.slope]") {
  for (const auto& [name, hauls] : {std::pair{"Hauls", Hauls{}},
                                    {"5 hauls a year", Hauls{.hauls = 5}},
                                    {"The same 5 stations each year", Hauls{.hauls = 5, .stations = true}},
                                    {"Hauls and 15 aged a bin", Hauls{.quota = 15}}}) {
    const SlopeStudy found = slope_study(hauls, 20, 400);
    WARN(name << ": " << 100 * found.covered << " %, mean slope " << found.slope);
    CHECK(found.covered > 0.9);
  }
}
