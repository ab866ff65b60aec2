// The cohort method's roles, options and simulator settings.
#include "api/cohort/job.hpp"
#include "methods/cohort/simulator.hpp"
#include "numerics/summaries.hpp"

namespace annuli {
namespace cohort {
namespace {

void read_classes(Spec& spec, Options& options) {
  Spec classes = spec.section("classes", "Gives each class of age or length its own asymptote and variance.");
  options.classes_by = classes.enumerated<ClassesBy>(
      "by", {"age", "length"}, "Whether a cohort's age or its mean length, at the start of a step, decides its class.");
  options.bounds =
      classes.numbers("bounds", {.least = 0}, 5, "The bounds between classes. A value on one is in the lower class.");
  if (classes.given() && options.bounds.empty()) classes.refuse("bounds", "must list at least one bound");
  if (std::adjacent_find(options.bounds.begin(), options.bounds.end(), std::greater_equal()) != options.bounds.end()) {
    classes.refuse("bounds", "must rise from each bound to the next");
  }
}

Plan plan(Spec& spec) {
  Options options;
  options.yearly = spec.choice("asymptote", {"yearly", "constant"},
                               "Whether each year has its own asymptote and variance.") == "yearly";
  read_classes(spec, options);
  options.shrink = spec.flag("shrink", true, "Lets a cohort's mean length fall in a year whose asymptote is below it.");
  options.max_length = spec.optional_number(
      "maxLength", {1e-9, 1e9}, "The species' greatest asymptote. The limitation is the asymptote as a share of it.");
  options.min_age = spec.optional_number("minAge", {.least = 0}, "Leaves out younger fish.");
  options.max_age = spec.optional_number("maxAge", {.least = 0}, "Leaves out older fish.");
  if (options.max_age && options.min_age >= options.max_age)
    spec.refuse("maxAge", "must be above the option \"minAge\"");
  options.jackknife = spec.flag("jackknife", false, "Fits again with each year left out in turn.");
  options.level = read_level(spec);
  read_seed(spec);
  return {[options](const Sample& sample) { return start_job(sample, options); }};
}

Simulation simulation_of(const Stock& stock) {
  const Surveys surveys = simulate_surveys(stock);
  Simulation simulation{.fit_spec = R"({"asymptote":"yearly"})"};
  for (const LengthCount& row : surveys.catches) {
    Row fields{{"year", row.year}, {"age", row.age}, {"length", row.length}, {"count", row.count}};
    if (stock.length_bias != 0) fields.push_back({"samplingWeight", row.sampling_weight});
    simulation.fish.add(fields);
  }
  simulation.truth.add({{"name", "K"}, {"year", {}}, {"value", stock.k}});
  for (std::size_t i = 0; i < surveys.asymptotes.size(); ++i) {
    simulation.truth.add({{"name", "asymptote"}, {"year", kFirstSimulatedYear + i}, {"value", surveys.asymptotes[i]}});
  }
  const double variance = 2 * stock.spread * stock.spread / stock.k;
  for (std::size_t i = 0; i < surveys.asymptotes.size(); ++i) {
    simulation.truth.add({{"name", "asymptoteVariance"}, {"year", kFirstSimulatedYear + i}, {"value", variance}});
  }
  for (const double age : evenly_spaced(1, stock.ages, 60)) {
    simulation.curve.add({{"age", age}, {"length", usual_length(stock, age)}});
  }
  return simulation;
}

std::function<Simulation()> simulator(Spec& settings) {
  const Stock stock{
      settings.integer("fish", 6000, {100, 2000000}, "The number of fish measured over all years."),
      settings.integer("years", 15, {3, 40}, "The number of yearly surveys, from 2001."),
      settings.integer("ages", 8, {3, 20}, "The oldest age in the surveys."),
      settings.number("K", 0.3, {0.05, 1}, "How fast length closes on the asymptote, a year."),
      settings.number("asymptote", 420, {250, 1000}, "The asymptote in a usual year, in mm."),
      settings.number("yearVariation", 0.06, {0, 0.3}, "How much the asymptote varies between years, as a share."),
      settings.number("poorYear", 0, {0, 0.6}, "The share by which the asymptote drops in the middle year."),
      settings.number("spread", 32, {5, 60}, "The standard deviation of length that old fish reach, in mm."),
      settings.number("recruitLength", 140, {100, 240}, "The usual mean length at age 1, in mm."),
      settings.number("recruitSpread", 18, {3, 30}, "The standard deviation of length at age 1, in mm."),
      settings.number("recruitVariation", 0.05, {0, 0.2}, "How much length at age 1 varies by cohort, as a share."),
      settings.number("mortality", 0.25, {0, 1}, "How fast numbers in the sample fall with age, a year."),
      settings.number("lengthBias", 0, {-8, 8}, "Above 0, the gear favours the longer fish of each age."),
      settings.integer("history", 1, {1, 100},
                       "Picks another run of good and poor years. A new sample keeps the same."),
      read_seed(settings)};
  return [stock] { return simulation_of(stock); };
}

}  // namespace
}  // namespace cohort

Method cohort_method() {
  return {"cohort",
          {{"year", Role::kNumber, Role::kRequired, "The year of the survey."},
           {"age", Role::kNumber, Role::kRequired, "The age in whole years."},
           {"length", Role::kNumber, Role::kRequired, "The length of the fish."},
           count_role(),
           {"samplingWeight", Role::kNumber, Role::kNamed,
            "How much each fish in the row should count, to correct a biased sample. Only the ratios matter."},
           fish_id_role()},
          cohort::plan,
          cohort::simulator};
}

}  // namespace annuli
