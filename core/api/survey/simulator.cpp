#include <nlohmann/json.hpp>

#include "api/survey/method.hpp"
#include "methods/survey/simulator.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

Table fish_table(const Stock& stock, std::span<const FishCell> fish) {
  const bool by_quarter = stock.surveys == Stock::kFirstAndLastQuarter;
  Row row{{"age", 0}, {by_quarter ? "quarter" : "timeOfYear", 0}, {"length", 0}};
  Table table;
  for (const FishCell& cell : fish) {
    row[0].cell = cell.winters;
    row[1].cell = by_quarter ? 4 * cell.time + 1 : cell.time;
    row[2].cell = cell.length;
    table.add(row);
  }
  return table;
}

Table truth_table(const Stock& stock, const char* model) {
  const Growth& growth = stock.growth;
  Table table;
  for (const auto& [name, value] :
       {std::pair("Linf", growth.asymptote), {"K", growth.rate}, {"t0", growth.t0}, {"sigma", growth.sigma}}) {
    table.add({{"model", model}, {"name", name}, {"value", value}});
  }
  if (growth.season[0] != kSimulatedKnot) {
    table.add({{"model", model}, {"name", "share"}, {"at", kSimulatedKnot}, {"value", growth.season[0]}});
  }
  return table;
}

}  // namespace

std::function<Simulation()> read_simulator(Spec& settings) {
  Stock stock;
  stock.growth = {settings.number("Linf", 300, {50, 1500}, "The length that old fish approach, in mm."),
                  settings.number("K", 0.55, {0.05, 1.5}, "How fast they approach it, a year."),
                  settings.number("t0", -0.4, {-2, -0.05}, "The age at which the curve would have length 0."),
                  settings.number("sigma", 0.06, {0.02, 0.3}, "The spread of log length among fish of one true age.")};
  stock.spawning.mu = settings.number("mu", 0.35, {0, 1}, "The peak of spawning, as a fraction of the year.");
  const double weeks = settings.number("weeks", 26, {1, 50}, "The weeks in which 95 % of the fish are spawned.");
  stock.spawning.year_class = read_year_class(settings);
  stock.growth.season[0] = settings.number("share", kSimulatedKnot, {0.5, 0.99},
                                           "The share of a year's growth done by 1 October; 0.75 is even growth.");
  stock.mortality =
      settings.number("mortality", stock.mortality, {0.1, 1}, "How fast the numbers caught fall with age.");
  stock.surveys = settings.enumerated<Stock::Surveys>(
      "surveys", {"quarters", "dates"}, "Surveys in the first and last quarter, or on every day of the year.");
  stock.rounding = settings.number("rounding", 1, {0, 10}, "Lengths are rounded to this many mm; 0 leaves them exact.");
  const int fish = settings.integer("fish", 1500, {20, 2000000}, "The number of fish.");
  const std::uint64_t seed = read_seed(settings);

  return [=]() mutable {
    stock.spawning.tau = tau_of(weeks);
    const char* model = stock.growth.season[0] == kSimulatedKnot ? "IV" : "V";
    Simulation simulation{fish_table(stock, simulate_fish(stock, fish, seed)), truth_table(stock, model)};
    for (const double age : evenly_spaced(0, kOldestSimulated + 1, 76)) {
      simulation.curve.add({{"age", age}, {"length", stock.growth.length_at(age)}});
    }
    Json spawning{{"mu", stock.spawning.mu}, {"weeks", weeks}};
    if (stock.spawning.year_class == YearClass::kSeason) spawning["yearClass"] = "season";
    simulation.fit_spec = Json{{"models", {"I", "II", model}}, {"spawning", spawning}}.dump();
    return simulation;
  };
}

}  // namespace annuli::survey
