// The roles of the mixed method, its plan, and the settings of its simulator.
#include "api/mixed/job.hpp"
#include "methods/mixed/simulator.hpp"
#include "numerics/summaries.hpp"

namespace annuli {
namespace mixed {
namespace {

Plan plan(Spec& spec) {
  const Options options = read_options(spec);
  return {[options, spec](const Sample& sample) { return start_job(sample, options, spec); }, columns_named(options)};
}

Stock read_stock(Spec& settings) {
  Stock stock{};
  stock.curve = settings.enumerated<Curve>("curve", curve_names(), "The growth curve of each fish.");
  stock.fish = settings.integer("fish", 400, {20, 1e6}, "The number of fish tagged.");
  stock.asymptote = settings.number("Linf", 400, {100, 1500}, "The length that a typical fish approaches, in mm.");
  stock.rate = settings.number("K", 0.35, {0.1, 1.2}, "How fast a typical fish approaches Linf, per year.");
  const double t0 = settings.number("t0", -0.5, {-2, 0.25}, "The age of length 0, on the von Bertalanffy curve.");
  const double ti = settings.number("ti", 1.5, {0, 4}, "The age of fastest growth, on the other curves.");
  stock.location = stock.curve == Curve::kVonBertalanffy ? t0 : ti;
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

Cell group_label(const Stock& stock, int group) {
  return stock.groups > 1 ? Cell(std::string(1, static_cast<char>('A' + group))) : Cell();
}

void add_truth(const Stock& stock, Simulation& simulation) {
  for (int group = 0; group < stock.groups; ++group) {
    const std::array<double, 3> values{stock.asymptote_of(group), stock.rate, stock.location};
    for (int k = 0; k < 3; ++k) {
      simulation.truth.add(
          {{"name", parameter_name(stock.curve, k)}, {"group", group_label(stock, group)}, {"value", values[k]}});
    }
    for (const double age : evenly_spaced(1, stock.oldest, 46)) {
      const double length = values[kLinf] * shape_at(stock.curve, stock.rate * (age - stock.location))[0];
      simulation.curve.add({{"group", group_label(stock, group)}, {"age", age}, {"length", length}});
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
                         {"group", group_label(stock, capture.group)},
                         {"age", capture.age},
                         {"length", capture.length}});
  }
  add_truth(stock, simulation);
  simulation.fit_spec = R"({"curve":")" + curve_names()[static_cast<int>(stock.curve)] + '"' +
                        (stock.correlation != 0 ? R"(,"correlated":true)" : "") +
                        (stock.groups > 1 ? R"(,"predictors":{"Linf":["group"]}})" : "}");
  return simulation;
}

std::function<Simulation()> simulator(Spec& settings) {
  return [stock = read_stock(settings)] { return simulation_of(stock); };
}

}  // namespace
}  // namespace mixed

Method mixed_method() {
  return {"mixed",
          {{"id", Role::kCategory, Role::kRequired, "The tag or other mark that tells one fish from another."},
           {"age", Role::kNumber, Role::kRequired, "The fish's age at this capture."},
           {"length", Role::kNumber, Role::kRequired, "The fish's length at this capture."},
           {"group", Role::kCategory, Role::kNamed,
            "Groups to report apart. Unless predictors are chosen, it predicts all three parameters."}},
          mixed::plan,
          mixed::simulator};
}

}  // namespace annuli
