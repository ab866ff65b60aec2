// The three warnings of an undeclared design: each is given for a plain example, and seldom for a simple random sample.
#include "api/noticing.hpp"

#include "numerics/random.hpp"
#include "support.hpp"

using namespace annuli;
using Catch::Contains;

namespace {

struct Fishery {
  int fish = 600;
  double step = 1;    // To which lengths are rounded.
  double cv = 0;      // Of a lognormal length; 0 for a normal one with a constant spread.
  double rate = 0.3;  // K.
  double haul_sd = 0;
  int hauls = 20;
  int quota = 0;  // Aged in each bin of 10; 0 for half of the fish, at random.
  double shortest = 0;
  double longest = HUGE_VAL;

  Sample draw(int seed) const {
    Random random(seed);
    std::vector<double> effects(hauls);
    for (double& effect : effects) effect = haul_sd * random.normal();
    Sample sample;
    Sample measured;
    sample.suspects = {{"Haul", {}, {}}};
    std::map<double, int> taken;
    while (static_cast<int>(measured.size()) < fish) {
      const double age = 1.0 + static_cast<double>(std::min(random.below(10), random.below(10)));
      const std::size_t haul = std::min(random.below(hauls), random.below(hauls));
      const double mean = 500 * -std::expm1(-rate * (age + 1)) + effects[haul];
      const double exact = cv > 0 ? mean * std::exp(cv * random.normal()) : mean + 30 * random.normal();
      const double length = step * std::round(exact / step);
      if (length < shortest || length > longest) continue;
      const bool aged = quota > 0 ? ++taken[std::floor(length / 10)] <= quota : random.uniform() < 0.5;
      measured.lines.push_back(measured.size() + 2);
      measured.roles["length"].values.push_back(length);
      measured.roles["phase"].values.push_back(aged ? kMeasuredAndAged : kMeasuredOnly);
      if (!aged) continue;
      sample.lines.push_back(measured.lines.back());
      sample.roles["length"].values.push_back(length);
      sample.roles["age"].values.push_back(age);
      sample.suspects[0].values.push_back(static_cast<double>(haul));
    }
    sample.measured = std::make_shared<Sample>(std::move(measured));
    return sample;
  }
};

Warnings noticed_in(const Sample& sample, bool has_subsample = false) {
  Warnings warnings;
  notice_design(warnings, sample, {true, has_subsample, "Stratified.", "Clustered.", "Truncated."});
  return warnings;
}

double share_noticed(const Fishery& fishery, const std::string& code, int samples) {
  double noticed = 0;
  for (int seed = 1; seed <= samples; ++seed) noticed += testing::warns(noticed_in(fishery.draw(seed)), code);
  return noticed / samples;
}

Warning only_warning(const Fishery& fishery) {
  const Warnings warnings = noticed_in(fishery.draw(1));
  REQUIRE(warnings.size() == 1);
  return warnings[0];
}

bool sets(const Warning& warning, const std::string& key, const Remedy::Setting& value) {
  const auto& changes = warning.remedy.changes;
  return std::find(changes.begin(), changes.end(), std::pair(key, value)) != changes.end();
}

}  // namespace

TEST_CASE("ten aged in each bin are noticed, with the width of the bins") {
  const Fishery fishery{.fish = 3000, .quota = 10};
  const Warning warning = only_warning(fishery);
  CHECK(warning.code == "looks-stratified");
  CHECK(sets(warning, "subsample.width", 10.0));
  CHECK_THAT(warning.message, Contains("the mean length at age") && Contains("Stratified."));
  CHECK(noticed_in(fishery.draw(1), true).empty());
  CHECK(share_noticed(fishery, "looks-stratified", 20) == 1);
}

TEST_CASE("hauls that differ are noticed") {
  const Fishery fishery{.haul_sd = 15};
  const Warning warning = only_warning(fishery);
  CHECK(warning.code == "looks-clustered");
  CHECK(sets(warning, "columns.cluster", std::string("Haul")));
  CHECK(share_noticed(fishery, "looks-clustered", 40) > 0.8);
}

TEST_CASE("a size limit is noticed, at either end") {
  const Warning minimum = only_warning({.fish = 3000, .shortest = 330});
  CHECK(minimum.code == "looks-truncated");
  CHECK(sets(minimum, "selectivity.minLength", 330.0));
  CHECK(sets(only_warning({.fish = 3000, .longest = 430}), "selectivity.maxLength", 430.0));
  CHECK(share_noticed({.fish = 3000, .shortest = 330}, "looks-truncated", 40) > 0.8);
  CHECK(share_noticed({.fish = 2000, .step = 10, .cv = 0.1, .shortest = 330}, "looks-truncated", 20) > 0.8);
}

TEST_CASE("simple random samples seldom raise an alarm") {
  constexpr int kSamples = 200;
  const Fishery fishery =
      GENERATE(Fishery{}, Fishery{.fish = 60}, Fishery{.fish = 4000}, Fishery{.step = 10}, Fishery{.step = 50},
               Fishery{.cv = 0.12}, Fishery{.fish = 3000, .step = 25, .cv = 0.2}, Fishery{.step = 25, .rate = 1.5},
               Fishery{.fish = 2000, .step = 50, .cv = 0.1, .rate = 1.5}, Fishery{.hauls = 3}, Fishery{.hauls = 200});
  CAPTURE(fishery.fish, fishery.step, fishery.cv, fishery.rate, fishery.hauls);
  std::map<std::string, double> alarms;
  for (int seed = 1; seed <= kSamples; ++seed) {
    for (const Warning& warning : noticed_in(fishery.draw(seed))) ++alarms[warning.code];
  }
  for (const char* code : {"looks-stratified", "looks-clustered", "looks-truncated"}) {
    CAPTURE(code);
    CHECK(alarms[code] / kSamples <= 0.05);
  }
}

TEST_CASE("samples without spread or with one haul raise no alarm") {
  Sample sample = Fishery{.hauls = 1}.draw(1);
  CHECK(noticed_in(sample, true).empty());
  sample.roles["length"].values.assign(sample.size(), 100);
  CHECK(noticed_in(sample, true).empty());
}
