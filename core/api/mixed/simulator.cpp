#include "methods/mixed/simulator.hpp"
#include "api/mixed/method.hpp"
#include "numerics/summaries.hpp"

namespace annuli::mixed {
namespace {

Stock read_stock(Spec& settings) {
  Stock stock{};
  stock.curve = read_curve(settings);
  stock.fish = settings.integer("fish", 400, {20, 1e6}, "The number of fish tagged.");
  stock.asymptote = settings.number("Linf", 400, {100, 1500}, "The length that a typical fish approaches, in mm.");
  stock.rate = settings.number("K", 0.35, {0.1, 1.2}, "How fast a typical fish approaches Linf, per year.");
  const double t0 = settings.number("t0", -0.5, {-2, 0.25}, "The age of length 0, on the von Bertalanffy curve.");
  const double ti = settings.number("ti", 1.5, {0, 4}, "The age of fastest growth, on the other curves.");
  stock.location = stock.curve->location == "t0" ? t0 : ti;
  stock.deviations = {settings.number("sdLinf", 0.1, {0, 0.3}, "How much fish differ in Linf: 0.1 is about 10 %."),
                      settings.number("sdK", 0.15, {0, 0.4}, "How much fish differ in K: 0.1 is about 10 %."),
                      settings.number("sdT0", 0.15, {0, 0.5}, "How much fish differ in t0 or ti, in years.")};
  stock.correlation = settings.number("correlation", 0, {-0.9, 0.9}, "The correlation of a fish's Linf with its K.");
  stock.sigma = settings.number("sigma", 6, {1, 30}, "The error of one measurement, in mm.");
  stock.survival = settings.number("survival", 0.75, {0.2, 1}, "The share of fish that live another year.");
  stock.recapture = settings.number("recapture", 0.7, {0, 1}, "The chance that a living fish is caught in a year.");
  stock.oldest = settings.integer("oldest", 10, {4, 30}, "The oldest age at which fish are caught.");
  stock.groups = settings.integer("groups", 1, {1, 6}, "The number of populations.");
  stock.group_difference = settings.number("groupDifference", 0.15, {0, 0.5},
                                           "The share by which each population's Linf exceeds the last's.");
  stock.seed = read_seed(settings);
  return stock;
}

void add_truth(const Stock& stock, Simulation& simulation) {
  for (int group = 0; group < stock.groups; ++group) {
    const std::array<double, 3> values{stock.asymptote_of(group), stock.rate, stock.location};
    for (int k = 0; k < 3; ++k) {
      simulation.truth.add({{"name", parameter_name(stock.curve, k)},
                            {"group", group_letter(group, stock.groups)},
                            {"value", values[k]}});
    }
    for (const double age : evenly_spaced(1, stock.oldest, 46)) {
      const double length = values[kLinf] * stock.curve->share(stock.rate * (age - stock.location));
      simulation.curve.add({{"group", group_letter(group, stock.groups)}, {"age", age}, {"length", length}});
    }
  }
  for (int k = 0; k < 3; ++k) {
    simulation.truth.add({{"name", deviation_name(stock.curve, k)}, {"value", stock.deviations[k]}});
  }
  for (int pair = 3; pair < 6 && stock.correlation != 0; ++pair) {
    if (stock.deviations[kPairs[pair].row] * stock.deviations[kPairs[pair].column] == 0) continue;
    simulation.truth.add(
        {{"name", correlation_name(stock.curve, kPairs[pair])}, {"value", pair == 3 ? stock.correlation : 0}});
  }
  // Rounding to whole millimetres adds its own variance.
  simulation.truth.add({{"name", "sigma"}, {"value", std::sqrt(stock.sigma * stock.sigma + 1.0 / 12)}});
}

Simulation simulation_of(const Stock& stock) {
  Simulation simulation;
  for (const SimulatedCapture& capture : simulate_captures(stock)) {
    simulation.fish.add({{"id", capture.fish + 1},
                         {"group", group_letter(capture.group, stock.groups)},
                         {"age", capture.age},
                         {"length", capture.length}});
  }
  add_truth(stock, simulation);
  simulation.fit_spec = R"({"curve":")" + stock.curve->name + '"' +
                        (stock.correlation != 0 ? R"(,"correlated":true)" : "") +
                        (stock.groups > 1 ? R"(,"predictors":{"Linf":["group"]}})" : "}");
  return simulation;
}

}  // namespace

std::function<Simulation()> read_simulator(Spec& settings) {
  return [stock = read_stock(settings)] { return simulation_of(stock); };
}

}  // namespace annuli::mixed
