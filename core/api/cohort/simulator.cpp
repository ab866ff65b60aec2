#include "methods/cohort/simulator.hpp"
#include "api/cohort/method.hpp"
#include "numerics/summaries.hpp"

namespace annuli::cohort {
namespace {

Simulation simulation_of(const Stock& stock) {
  const Surveys surveys = simulate_surveys(stock);
  Simulation simulation{.fit_spec = R"({"asymptote":"yearly"})"};
  if (stock.has_covariate) simulation.fit_spec = R"({"asymptote":"yearly","columns":{"covariate":"covariate"}})";
  for (const LengthCount& row : surveys.catches) {
    Row fields = columns_of(row);
    if (stock.length_bias != 0) fields.push_back({"samplingWeight", row.sampling_weight});
    if (stock.has_covariate) fields.push_back({"covariate", surveys.covariate[row.year - kFirstSimulatedYear]});
    simulation.fish.add(fields);
  }
  simulation.truth.add({{"name", "K"}, {"year", {}}, {"value", stock.k}});
  if (stock.has_covariate)
    simulation.truth.add({{"name", "slope"}, {"table", "covariateEffect"}, {"value", stock.covariate_slope}});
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

}  // namespace

std::function<Simulation()> read_simulator(Spec& settings) {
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
      settings.flag("covariate", false,
                    "Adds a yearly covariate. Each new sample then has new good and poor years about its line."),
      settings.number("covariateSlope", 20, {-50, 50},
                      "With a covariate, the change in the asymptote for one unit of it, in mm."),
      settings.integer("history", 1, {1, 100},
                       "Picks another run of good and poor years. A new sample keeps the same."),
      read_seed(settings)};
  return [stock] { return simulation_of(stock); };
}

}  // namespace annuli::cohort
