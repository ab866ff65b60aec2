// The partition method's roles, options, stages and simulator settings.
#include "api/partition/tables.hpp"
#include "api/priors.hpp"
#include "api/sampling.hpp"
#include "methods/partition/moments.hpp"
#include "methods/partition/simulator.hpp"

namespace annuli {
namespace partition {
namespace {

struct Description {
  Range range;
  const char* help;
};

// In the order of the names.
constexpr std::array<Description, kNameCount> kDescriptions{{
    {{0, 50, true}, "The mean of the individuals' growth coefficients k, a step."},
    {{0, 1e30, true}, "The asymptote of a fish with the mean k."},
    {{0, 1}, "Lasting differences between individuals: the coefficient of variation of k."},
    {{0, 10}, "Luck: the coefficient of variation of what one step adds."},
    {{0, 1}, "How far an active fish also gets more food, from 0 (not at all) to 1 (in full)."},
    {{0, 1e30}, "The length at age 0."},
    {{0, 10, true}, "The standard deviation of log gamma between years."},
}};

class PartitionJob : public Job {
 public:
  PartitionJob(const Sample& sample, const Options& options)
      : sample_(sample),
        options_(options),
        cells_(cells_of(sample, options)),
        model_(model_of(cells_, options)),
        sampling_{posterior_of(model_)} {}

  std::optional<Stage> stage(std::size_t index) override {
    if (index == 0) return mode_stage(sampling_, guesses_for(model_));
    if (index == 1) return chain_stage({&sampling_, 1}, options_.sampler, options_.seed);
    return std::nullopt;
  }

  Result finish() override { return result_of(sample_, model_, sampling_.draws, options_); }

 private:
  const Sample& sample_;
  Options options_;
  Cells cells_;
  Model model_;
  Sampling sampling_;
};

void read_parameters(Spec& spec, Options& options) {
  Spec fixed = spec.section("fixed", "Parameters to hold at a value. x0 is 0 unless it is fixed or has a prior.");
  std::vector<PriorSlot> slots;
  for (int name = 0; name < kNameCount; ++name) {
    const auto& [range, help] = kDescriptions[name];
    options.fixed[name] = fixed.optional_number(kNames[name], range, help);
    slots.push_back({kNames[name], {0, name == kLinf || name == kX0 ? HUGE_VAL : range.most}});
  }
  const GivenPriors priors = read_priors(spec, slots, {"published"});
  options.published_priors = !priors.preset.empty();
  for (int name = 0; name < kNameCount; ++name) {
    if (!priors.by_name.contains(kNames[name])) continue;
    if (options.fixed[name]) fixed.refuse(kNames[name], "fixes a parameter that also has a prior; keep one of the two");
    options.priors[name] = priors.by_name.at(kNames[name]);
  }
  if (options.fixed[kCvK] == 0 && options.fixed[kCvW] == 0) {
    fixed.refuse("cvW", "cannot be 0 when cvK is 0 too, for then lengths have no spread");
  }
}

Plan plan(Spec& spec) {
  Options options;
  options.yearly =
      spec.choice("environment", {"constant", "yearly"},
                  "Whether each calendar year has its own conditions, shared by the cohorts alive in it.") == "yearly";
  options.likelihood = spec.enumerated<Likelihood>("likelihood", {"gamma", "normal", "lognormal"},
                                                   "The shape taken for the lengths at one age.");
  read_parameters(spec, options);
  options.extra_ages = spec.integer("extraAges", 3, {0, 100}, "How many ages past the oldest fish to predict.");
  // With psi free, a tenth of the draws may be effective, and R-hat needs a thousand of those to settle below 1.01.
  options.sampler =
      read_sampler_options(spec, {.draws = options.yearly ? 2000 : 4000, .warmup = 800, .acceptance = 0.9});
  options.level = read_level(spec);
  options.seed = read_seed(spec);
  return {[options](const Sample& sample) { return std::make_unique<PartitionJob>(sample, options); }};
}

Simulation simulation_of(const Stock& stock) {
  const Parameters& truth = stock.parameters;
  const bool yearly = truth[kSdYear] > 0;
  Simulation simulation{.fit_spec = R"({"fixed":{"x0":)" + show(truth[kX0], 15) + R"(},"environment":")" +
                                    (yearly ? "yearly" : "constant") + "\"}"};
  for (const Catch& row : simulate_surveys(stock).catches) {
    simulation.fish.add({{"year", row.year}, {"age", row.age}, {"length", row.length}, {"count", row.count}});
  }
  for (const Name name : {kK, kLinf, kCvK, kCvW, kPsi, kSdYear}) {
    if (name != kSdYear || yearly) simulation.truth.add({{"name", kNames[name]}, {"value", truth[name]}});
  }
  const std::vector<LengthMoments> moments = moments_by_age(truth, stock.ages);
  double share = 0;
  for (int age = 0; age <= stock.ages; ++age) {
    simulation.curve.add({{"age", age}, {"length", moments[age].mean}});
    if (age > 0) share += moments[age].individual_share() / stock.ages;
  }
  simulation.truth.add({{"name", "share"}, {"value", share}});
  return simulation;
}

std::function<Simulation()> simulator(Spec& settings) {
  Stock stock{};
  stock.fish = settings.integer("fish", 1400, {50, 2000000}, "The number of fish measured, equally many of each age.");
  const auto read = [&](Name name, double fallback, Range range) {
    stock.parameters[name] = settings.number(kNames[name], fallback, range, kDescriptions[name].help);
  };
  read(kK, 0.3, {0.05, 1});
  read(kLinf, 500, {100, 1500});
  read(kCvK, 0.18, {0.01, 0.5});
  read(kCvW, 0.08, {0.01, 0.5});
  read(kPsi, 0.2, {0, 1});
  read(kX0, 5, {0, 50});
  read(kSdYear, 0, {0, 0.4});
  stock.ages = settings.integer("ages", 7, {3, 25}, "The oldest age in the sample.");
  stock.years = settings.integer("years", 1, {1, 30}, "The number of yearly surveys, from 2001.");
  stock.rounding = settings.number("rounding", 1, {0.01, 10}, "Lengths are measured to the nearest this many mm.");
  stock.seed = read_seed(settings);
  return [stock] { return simulation_of(stock); };
}

}  // namespace
}  // namespace partition

Method partition_method() {
  return {"partition",
          {{"age", Role::kNumber, Role::kRequired, "The age in whole steps, such as years, since the length x0."},
           {"length", Role::kNumber, Role::kRequired, "The length of the fish."},
           count_role(),
           {"year", Role::kNumber, Role::kRecognised, "The year of capture. Only a yearly environment uses it."}},
          partition::plan,
          partition::simulator};
}

}  // namespace annuli
