#include <algorithm>
#include <nlohmann/json.hpp>

#include "api/curve/method.hpp"
#include "methods/curve/simulator.hpp"
#include "numerics/summaries.hpp"

namespace annuli::curve {
namespace {

Cell label_of(const Stock& stock, int group) {
  return stock.groups == 2 ? Cell(group == 0 ? "F" : "M") : group_letter(group, stock.groups);
}

Simulation simulation_of(const Stock& stock, double length_of_interest, Json spec) {
  Simulation simulation;
  for (const auto& [group, age, length] : simulate_fish(stock)) {
    Row row{{"age", age}, {"length", length}};
    if (stock.groups > 1) row.push_back({"group", label_of(stock, group)});
    simulation.fish.add(row);
  }
  for (int group = 0; group < stock.groups; ++group) {
    const TrueCurve curve(stock, group);
    const Field label{"group", label_of(stock, group)};
    for (const auto& [name, value] : curve.parameters()) {
      if (name == "Linf") simulation.truth.add({{"name", name}, label, {"value", value}});
      if (name != "Linf" && group == 0) simulation.truth.add({{"name", name}, {"value", value}});
    }
    if (const double age = curve.age_at(length_of_interest); std::isfinite(age)) {
      simulation.truth.add({{"table", "ageAtLength"}, {"length", length_of_interest}, label, {"value", age}});
    }
    for (const double age : evenly_spaced(0, stock.oldest, std::min(12 * stock.oldest, 240) + 1)) {
      simulation.curve.add({label, {"age", age}, {"length", curve.length(age)}});
    }
  }
  spec["predict"]["lengths"] = {length_of_interest};
  if (stock.groups > 1) spec.update({{"columns", {{"group", "group"}}}, {"byGroup", {"Linf"}}});
  simulation.fit_spec = spec.dump();
  return simulation;
}

}  // namespace

std::function<Simulation()> read_simulator(Spec& settings) {
  Stock stock;
  const auto parameter = [&](const std::string& name, double fallback, Range range, const std::string& help) {
    stock.parameters[name] = settings.number(name, fallback, range, help);
  };
  // Schnute's curve is Richards's in other parameters.
  Spec::Names curves = curve_names();
  std::erase(curves, "schnute");

  stock.fish = settings.integer("fish", stock.fish, {10, 5e6}, "The number of fish.");
  parameter("Linf", 560, {50, 2000}, "The true asymptotic length, in mm.");
  parameter("K", 0.25, {0.02, 2}, "How fast the asymptote is approached, per year.");
  parameter("t0", -0.8, {-4, 1}, "The age at length 0, for the von Bertalanffy and Somers curves.");
  stock.scatter = settings.number("scatter", stock.scatter, {0.005, 0.3},
                                  "The spread of lengths: a share of Linf with normal errors, otherwise of the mean.");
  stock.youngest = settings.integer("youngest", stock.youngest, {0, 15}, "The youngest age sampled.");
  stock.oldest = settings.integer("oldest", stock.oldest, {2, 60}, "The oldest age sampled.");
  if (stock.oldest <= stock.youngest)
    settings.refuse("oldest", "must be above the youngest age, " + show(stock.youngest));
  stock.mortality = settings.number("mortality", stock.mortality, {0, 1}, "How fast numbers fall with age, per year.");
  const double length = settings.number("length", 400, {10, 2000}, "A length whose age is wanted, in mm.");
  stock.curve = settings.choice("curve", curves, "The true curve, which is also the one fitted.");
  stock.errors = read_errors(settings);
  parameter("ti", 2, {0, 10}, "The age of fastest growth, for the Gompertz, logistic and Richards curves.");
  parameter("shape", 0.5, {-1, 3}, "The shape of the Richards curve.");
  parameter("C", 0.7, {0, 1}, "The strength of the seasons in the Somers curve.");
  parameter("ts", 0.4, {0, 1}, "The time of fastest growth in the Somers curve, as a share of the year of age.");
  stock.groups = settings.integer("groups", stock.groups, {1, 26}, "The number of groups, which differ in Linf.");
  stock.group_gap =
      settings.number("groupGap", stock.group_gap, {0, 0.5}, "The share by which the last group's Linf is lower.");
  stock.seed = read_seed(settings);

  const Json spec{{"curve", stock.curve}, {"errors", settings.filled()["errors"]}};
  return [=] { return simulation_of(stock, length, spec); };
}

}  // namespace annuli::curve
