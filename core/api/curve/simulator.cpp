#include <algorithm>
#include <nlohmann/json.hpp>

#include "api/curve/method.hpp"
#include "methods/curve/derived.hpp"
#include "methods/curve/simulator.hpp"
#include "numerics/summaries.hpp"

namespace annuli::curve {
namespace {

Cell label_of(const Stock& stock, int group) {
  return stock.groups == 2 ? Cell(group == 0 ? "F" : "M") : group_letter(group, stock.groups);
}

bool has_own_sigmas(const Stock& stock) { return stock.groups > 1 && stock.group_scatter != 1; }

void add_scatter_truth(const Stock& stock, const TrueCurve& curve, int group, Table& truth) {
  if (!has_own_sigmas(stock) && (group > 0 || !stock.cvs)) return;
  const Field label{"group", has_own_sigmas(stock) ? label_of(stock, group) : Cell()};
  truth.add({{"name", stock.cvs ? "cvYoung" : "sigma"}, label, {"value", curve.sigma(curve.length(stock.youngest))}});
  if (stock.cvs) truth.add({{"name", "cvOld"}, label, {"value", curve.sigma(curve.length(stock.oldest))}});
}

// a, b, Winf, and the mean weight at an age a third of the way through those sampled.
void add_weight_truth(const Stock& stock, const TrueCurve& curve, const Field& label, Table& truth) {
  constexpr double kEndOfGrowth = 1e4;
  const auto weight_of = [&](double length) { return stock.weight_factor * std::pow(length, stock.weight_power); };
  for (const auto& [name, value] : {std::pair("a", stock.weight_factor),
                                    {"b", stock.weight_power},
                                    {"Winf", weight_of(curve.length(kEndOfGrowth))}})
    truth.add({{"table", "lengthWeight"}, {"name", name}, label, {"value", value}});
  const int age = stock.youngest + (stock.oldest - stock.youngest) / 3;
  const double length = curve.length(age);
  const double sigma = curve.sigma(length);
  const bool in_logs = stock.errors == Errors::kLognormal;
  const LengthsAtAge fish{in_logs ? std::log(length) : length, stock.errors == Errors::kCv ? sigma * length : sigma,
                          in_logs};
  if (length > 0)
    truth.add({{"table", "weightAtAge"},
               {"age", age},
               label,
               {"value", weight_of(std::exp(log_power_mean(fish, stock.weight_power)))}});
}

void read_weighing(Spec& settings, Stock& stock) {
  stock.weighed = settings.number("weighed", stock.weighed, {0, 1}, "The share of fish that are weighed; 0 for none.");
  stock.weight_factor =
      settings.number("a", stock.weight_factor, {1e-9, 1e-2}, "Mean weight in g is a length^b, with length in mm.");
  stock.weight_power = settings.number("b", stock.weight_power, {2, 4}, "The power of length in weight.");
  stock.weight_scatter = settings.number("weightScatter", stock.weight_scatter, {0.01, 0.5},
                                         "The standard deviation of log weight at one length.");
}

Simulation simulation_of(const Stock& stock, double length_of_interest, Json spec) {
  Simulation simulation;
  for (const auto& [group, age, length, haul, second_reading, weight] : simulate_fish(stock)) {
    Row row{{"age", age}, {"length", length}};
    if (stock.weighed > 0) row.push_back({"weight", weight});
    if (stock.reading_cv > 0) row.push_back({"reread", second_reading});
    if (stock.hauls > 0) row.push_back({"haul", haul + 1});
    if (stock.groups > 1) row.push_back({"group", label_of(stock, group)});
    simulation.fish.add(row);
  }
  const TrueCurve first(stock, 0);
  const std::string size = first.parameters()[first.size_slot()].first;
  for (int group = 0; group < stock.groups; ++group) {
    const TrueCurve curve(stock, group);
    const Field label{"group", label_of(stock, group)};
    for (const auto& [name, value] : curve.parameters()) {
      if (name == size) simulation.truth.add({{"name", name}, label, {"value", value}});
      if (name != size && group == 0) simulation.truth.add({{"name", name}, {"value", value}});
    }
    add_scatter_truth(stock, curve, group, simulation.truth);
    if (stock.weighed > 0) add_weight_truth(stock, curve, label, simulation.truth);
    if (const double age = curve.age_at(length_of_interest); std::isfinite(age)) {
      simulation.truth.add({{"table", "ageAtLength"}, {"length", length_of_interest}, label, {"value", age}});
    }
    for (const double age : evenly_spaced(0, stock.oldest, std::min(12 * stock.oldest, 240) + 1)) {
      simulation.curve.add({label, {"age", age}, {"length", curve.length(age)}});
    }
  }
  spec["predict"]["lengths"] = {length_of_interest};
  if (spec.contains("ageingError")) simulation.truth.add({{"name", "cvAge"}, {"value", stock.reading_cv}});
  if (stock.groups > 1) spec.merge_patch({{"columns", {{"group", "group"}}}, {"byGroup", {size}}});
  if (has_own_sigmas(stock)) spec["byGroup"].push_back("sigma");
  if (stock.weighed > 0) spec["columns"]["weight"] = "weight";
  if (stock.cvs) spec["referenceAges"] = {stock.youngest, stock.oldest};
  simulation.fit_spec = spec.dump();
  return simulation;
}

// Gives the options of a fit that allows for it.
Json read_sampling(Spec& settings, Stock& stock) {
  stock.hauls = settings.integer("hauls", stock.hauls, {0, 100000},
                                 "The hauls that the fish come from; 0 for fish caught singly.");
  stock.haul_effect = settings.number("haulEffect", stock.haul_effect, {0, 0.2},
                                      "How much hauls differ in length at age, as a share of the length.");
  stock.aged_per_bin = settings.integer("agedPerBin", stock.aged_per_bin, {0, 10000},
                                        "The fish aged in each length bin; 0 for all. The rest are only measured.");
  stock.bin_width = settings.number("binWidth", stock.bin_width, {1, 100}, "The width of those bins, in mm.");
  const double least = settings.integer("minLength", 0, {0, 2000}, "The shortest fish kept, in mm; 0 for no limit.");
  const double l50 = settings.number(
      "l50", 0, {0, 2000},
      "The length at which the gear catches half, in mm; 0 if it catches all. It catches 95 % at a quarter more.");
  stock.reading_cv = settings.number("readingCv", stock.reading_cv, {0, 0.3},
                                     "The error of each of two readers, as a share of the age; 0 for exact ages.");
  const bool corrected = settings.flag("corrected", true, "The fit allows for how the fish were sampled and aged.");
  if (stock.reading_cv > 0 && stock.curve == "somers")
    settings.refuse("readingCv", "needs whole ages, and the seasonal curve's have months");

  Json spec = Json::object();
  if (stock.hauls > 0) spec["columns"] = {{"cluster", "haul"}};
  if (stock.aged_per_bin > 0) spec["subsample"] = {{"width", stock.bin_width}};
  if (stock.reading_cv > 0) spec["ageingError"] = {{"readings", {"age", "reread"}}};
  Selectivity gear;
  // Lengths are rounded, so the shortest that is kept is half a unit below the limit.
  if (least > 0) spec["selectivity"]["minLength"] = gear.least = least - 0.5;
  if (l50 > 0) {
    gear.logistic = {l50, 1.25 * l50};
    spec["selectivity"].update({{"l50", l50}, {"l95", gear.logistic->l95}});
  }
  if (least > 0 || l50 > 0) stock.selectivity = gear;
  return corrected ? spec : Json::object();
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
  const auto [errors, cv_linear] = read_errors(settings);
  stock.errors = errors;
  const std::pair cvs{
      settings.number("cvYoung", 0.12, {0.005, 0.3}, "With cvLinear errors, the scatter at the youngest age."),
      settings.number("cvOld", 0.06, {0.005, 0.3}, "That at the oldest.")};
  if (cv_linear) stock.cvs = cvs;
  parameter("ti", 2, {0, 10}, "The age of fastest growth, for the Gompertz, logistic and Richards curves.");
  parameter("shape", 0.5, {-1, 3}, "The shape of the Richards curve.");
  parameter("C", 0.7, {0, 1}, "The strength of the seasons in the Somers curve.");
  parameter("ts", 0.4, {0, 1}, "The time of fastest growth in the Somers curve, as a share of the year of age.");
  parameter("L0", 80, {0, 1000}, "The length at age 0 of the cessation curve, in mm.");
  parameter("rMax", 90, {5, 1000}, "Its fastest growth, in mm a year.");
  parameter("steepness", 0.8, {0.05, 5}, "How abruptly its growth stops, per year.");
  parameter("t50", 5, {0, 30}, "The age at which its growth has halved.");
  parameter("h", 90, {5, 1000}, "The growth of immature fish in Lester's curve, in mm a year.");
  parameter("t1", -1, {-5, 1}, "Its age at length 0.");
  parameter("T", 3.5, {0, 30}, "The age at which its fish begin to invest in reproduction.");
  parameter("g", 0.45, {0.01, 3}, "That yearly investment, as a share of body weight.");
  stock.groups =
      settings.integer("groups", stock.groups, {1, 26}, "The number of groups, which differ in Linf, rMax or h.");
  stock.group_gap =
      settings.number("groupGap", stock.group_gap, {0, 0.5}, "The share by which the last group's Linf is lower.");
  stock.group_scatter =
      settings.number("groupScatter", stock.group_scatter, {0.2, 5},
                      "The last group's scatter over the first's. Unless it is 1, the fit has a sigma for each.");
  const Json sampling = read_sampling(settings, stock);
  read_weighing(settings, stock);
  stock.seed = read_seed(settings);

  Json spec{{"curve", stock.curve}, {"errors", settings.filled()["errors"]}};
  spec.update(sampling);
  return [=] { return simulation_of(stock, length, spec); };
}

}  // namespace annuli::curve
