#include <nlohmann/json.hpp>

#include "api/survey/method.hpp"
#include "methods/survey/priors.hpp"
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

using Truths = std::map<std::string, double>;

Truths read_first_truths(Spec& settings) {
  Truths truths;
  truths["Linf"] = settings.number("Linf", 300, {50, 1500}, "The length that old fish approach, in mm.");
  truths["K"] = settings.number("K", 0.55, {0.05, 1.5}, "How fast they approach it, a year.");
  truths["t0"] = settings.number("t0", -0.4, {-2, -0.05}, "The age at which the curve would have length 0.");
  truths["sigma"] = settings.number("sigma", 0.06, {0.02, 0.3}, "The spread of log length among fish of one true age.");
  return truths;
}

// The smooth seasons, and the other curves. Each whose parameters all have a setting is offered.
void read_shapes(Spec& settings, Stock& stock, Truths& truths) {
  const auto read = [&](const char* name, double fallback, Range range, const char* help) {
    truths[name] = settings.number(name, fallback, range, help);
  };
  const SeasonalClock::Form season = read_season(settings, "The true form of seasonal growth, and the one fitted.");
  if (season != SeasonalClock::kPiecewise) stock.clock = {season};
  read("C", 0.7, {0, 1}, "The strength of Somers's season.");
  read("kappa", 2, {0, 15}, "How concentrated growth is in the von Mises season; 0 is even.");
  read("ts", 0.55, {0, 1}, "The time of fastest growth in those two, as a fraction of the year.");
  read("L0", 60, {5, 500}, "The length at age 0, in mm, in the original form and the cessation curve.");
  read("ti", 1, {-2, 6}, "The age of fastest growth in the Gompertz, logistic and Richards curves.");
  read("shape", 0.5, {0, 3}, "The shape of the Richards curve.");
  read("rMax", 80, {10, 500}, "The fastest growth of the cessation curve, in mm a year.");
  read("steepness", 1, {0.1, 5}, "How abruptly its growth stops, a year.");
  read("t50", 3, {0, 10}, "The age at which its growth has halved.");
  read("h", 70, {10, 500}, "The growth of immature fish in Lester's curve, in mm a year.");
  read("t1", -0.7, {-2, -0.05}, "Its age at length 0.");
  read("T", 2.5, {0.5, 10}, "The age at which its fish begin to invest in reproduction.");
  read("g", 0.7, {0.05, 3}, "That yearly investment, as a share of body weight.");

  Spec::Names curves = curve_names();
  std::erase_if(curves, [&](const std::string& name) {
    const GrowthCurve curve({name});
    const std::vector<std::string> names = curve.names();
    return curve.family.seasonal ||
           !std::all_of(names.begin(), names.end(), [&](const std::string& own) { return truths.contains(own); });
  });
  const CurveChoice choice{settings.choice("curve", curves, "The true curve, which is also the one fitted."),
                           settings.choice("form", {"typical", "original"}, "The original form has L0 for t0 or ti.")};
  check_form(settings, choice);
  stock.curve = GrowthCurve(choice);
  if (stock.curve.has("Linf") && stock.curve.has("L0") && truths["L0"] >= truths["Linf"])
    settings.refuse("L0", "must be below Linf, " + show(truths["Linf"]));
}

// In the order of the model's parameters.
std::vector<double> true_values(const Model& model, const Truths& truths) {
  std::vector<double> values(model.first_seasonal() + model.clock.parameters());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = truths.at(parameter_name(model, i));
  return values;
}

Table truth_table(const Model& model, std::span<const double> values, const char* fitted) {
  Table table;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string name = parameter_name(model, i);
    table.add({{"model", fitted},
               {"name", name},
               {"at", name == "share" ? Cell(kSimulatedKnot) : Cell()},
               {"value", values[i]}});
  }
  return table;
}

}  // namespace

std::function<Simulation()> read_simulator(Spec& settings) {
  Stock stock;
  Truths truths = read_first_truths(settings);
  stock.spawning.mu = settings.number("mu", 0.35, {0, 1}, "The peak of spawning, as a fraction of the year.");
  const double weeks = settings.number("weeks", 26, {1, 50}, "The weeks in which 95 % of the fish are spawned.");
  stock.spawning.year_class = read_year_class(settings);
  truths["share"] = settings.number("share", kSimulatedKnot, {0.5, 0.99},
                                    "The share of a year's growth done by 1 October; 0.75 is even growth.");
  stock.mortality =
      settings.number("mortality", stock.mortality, {0.1, 1}, "How fast the numbers caught fall with age.");
  stock.surveys = settings.enumerated<Stock::Surveys>(
      "surveys", {"quarters", "dates"}, "Surveys in the first and last quarter, or on every day of the year.");
  stock.rounding = settings.number("rounding", 1, {0, 10}, "Lengths are rounded to this many mm; 0 leaves them exact.");
  const int fish = settings.integer("fish", 1500, {20, 2000000}, "The number of fish.");
  const std::uint64_t seed = read_seed(settings);
  read_shapes(settings, stock, truths);
  Json spec = Json::object();
  if (stock.clock.is_smooth()) spec["season"] = settings.filled()["season"];
  if (!stock.curve.is_usual) spec.update({{"curve", stock.curve.name}, {"form", settings.filled()["form"]}});

  return [=]() mutable {
    stock.spawning.tau = tau_of(weeks);
    const Model truth = stock.model();
    std::vector<double> values = true_values(truth, truths);
    stock.growth = growth_of(truth, values);
    const bool is_even = !stock.clock.is_smooth() && values.back() == kSimulatedKnot;
    if (is_even) values.pop_back();
    const char* model = is_even ? "IV" : "V";
    Simulation simulation{fish_table(stock, simulate_fish(stock, fish, seed)), truth_table(truth, values, model)};
    for (const double age : evenly_spaced(0, kOldestSimulated + 1, 76)) {
      simulation.curve.add({{"age", age}, {"length", truth.length_at(stock.growth, age)}});
    }
    Json spawning{{"mu", stock.spawning.mu}, {"weeks", weeks}};
    if (stock.spawning.year_class == YearClass::kSeason) spawning["yearClass"] = "season";
    Json fit_spec{{"models", {"I", "II", model}}, {"spawning", spawning}};
    fit_spec.update(spec);
    simulation.fit_spec = fit_spec.dump();
    return simulation;
  };
}

}  // namespace annuli::survey
