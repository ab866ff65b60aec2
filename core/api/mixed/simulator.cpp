#include "methods/mixed/simulator.hpp"
#include "api/mixed/method.hpp"
#include "data/moments.hpp"
#include "methods/mixed/lakes.hpp"
#include "numerics/summaries.hpp"

namespace annuli::mixed {
namespace {

Stock read_stock(Spec& settings) {
  Stock stock{};
  stock.curve = read_curve(settings);
  stock.fish = settings.integer("fish", 400, {20, 1e6}, "The number of fish: tagged, or in all the lakes.");
  stock.asymptote = settings.number("Linf", 400, {100, 1500}, "The length that the typical curve approaches, in mm.");
  stock.rate = settings.number("K", 0.35, {0.1, 1.2}, "How fast the typical curve approaches Linf, per year.");
  const double t0 = settings.number("t0", -0.5, {-2, 0.25}, "The age of length 0, on the von Bertalanffy curve.");
  const double ti = settings.number("ti", 1.5, {-2, 4}, "The age of fastest growth, on the other curves.");
  stock.location = stock.curve->location == "t0" ? t0 : ti;
  stock.shape = settings.number("shape", 0.5, {-1, 5}, "The shape of the Richards curve.");
  stock.deviations = {
      settings.number("sdLinf", 0.1, {0, 0.3}, "How much fish or lakes differ in Linf: 0.1 is about 10 %."),
      settings.number("sdK", 0.15, {0, 0.4}, "How much fish or lakes differ in K: 0.1 is about 10 %."),
      settings.number("sdT0", 0.15, {0, 0.5}, "How much fish or lakes differ in t0 or ti, in years.")};
  stock.correlation =
      settings.number("correlation", 0, {-0.9, 0.9}, "The correlation of Linf with K, among fish or lakes.");
  stock.sigma = settings.number("sigma", 6, {1, 30}, "For tagged fish, the error of one measurement, in mm.");
  stock.survival = settings.number("survival", 0.75, {0.2, 1}, "The share of fish that live another year.");
  stock.recapture =
      settings.number("recapture", 0.7, {0, 1}, "For tagged fish, the chance that a living one is caught in a year.");
  stock.oldest = settings.integer("oldest", 10, {4, 30}, "The oldest age at which fish are caught.");
  stock.groups = settings.integer("groups", 1, {1, 6}, "The number of populations.");
  stock.group_difference = settings.number("groupDifference", 0.15, {0, 0.5},
                                           "The share by which each population's Linf exceeds the last's.");
  stock.seed = read_seed(settings);
  return stock;
}

LakeSurvey read_survey(Spec& settings) {
  return {settings.integer("stocks", 20, {3, 1000}, "For stocks, the number of lakes. Their samples are very uneven."),
          settings.number("scatter", 25, {1, 80}, "For stocks, how much the fish of one lake and age differ, in mm."),
          settings.number("depthEffect", 0.005, {-0.02, 0.02},
                          "For stocks, the rise in log Linf for each metre of a lake's depth.")};
}

// `asymptotes` are the typical ones, by group.
void add_truth(const Stock& stock, const std::vector<double>& asymptotes, double sigma, Simulation& simulation) {
  for (int group = 0; group < stock.groups; ++group) {
    const std::array<double, 3> values{asymptotes[group], stock.rate, stock.location};
    for (int k = 0; k < 3; ++k) {
      simulation.truth.add({{"name", parameter_name(stock.curve, k)},
                            {"group", group_letter(group, stock.groups)},
                            {"value", values[k]}});
    }
    for (const double age : evenly_spaced(1, stock.oldest, 46)) {
      const double length = values[kLinf] * stock.share(stock.rate * (age - stock.location));
      simulation.curve.add({{"group", group_letter(group, stock.groups)}, {"age", age}, {"length", length}});
    }
  }
  if (has_shape(stock.curve)) simulation.truth.add({{"name", "shape"}, {"value", stock.shape}});
  for (int k = 0; k < 3; ++k) {
    simulation.truth.add({{"name", deviation_name(stock.curve, k)}, {"value", stock.deviations[k]}});
  }
  for (int pair = 3; pair < 6 && stock.correlation != 0; ++pair) {
    if (stock.deviations[kPairs[pair].row] * stock.deviations[kPairs[pair].column] == 0) continue;
    simulation.truth.add(
        {{"name", correlation_name(stock.curve, kPairs[pair])}, {"value", pair == 3 ? stock.correlation : 0}});
  }
  // Rounding to whole millimetres adds its own variance.
  simulation.truth.add({{"name", "sigma"}, {"value", std::sqrt(sigma * sigma + 1.0 / 12)}});
}

// The opening of a spec, to which more can be added.
std::string spec_opening(const Stock& stock) {
  return R"({"curve":")" + stock.curve->name + '"' + (stock.correlation != 0 ? R"(,"correlated":true)" : "");
}

Simulation simulation_of(const Stock& stock, const LakeSurvey& survey) {
  Simulation simulation;
  const std::vector<SimulatedLake> lakes = simulate_lakes(stock, survey);
  const auto name_of = [](std::size_t lake) { return "Lake " + std::to_string(lake + 1); };
  std::vector<Moments> depths(stock.groups);
  for (std::size_t index = 0; index < lakes.size(); ++index) {
    const SimulatedLake& lake = lakes[index];
    depths[lake.group].add(lake.depth);
    for (const auto& [age, length] : lake.fish) {
      simulation.fish.add({{"lake", name_of(index)},
                           {"group", group_letter(lake.group, stock.groups)},
                           {"depth", lake.depth},
                           {"age", age},
                           {"length", length}});
    }
  }
  // A fit gives each group's typical curve at the mean depth of its lakes.
  std::vector<double> asymptotes(stock.groups);
  for (int group = 0; group < stock.groups; ++group) {
    asymptotes[group] = typical_asymptote(stock, survey, group, depths[group].mean);
  }
  add_truth(stock, asymptotes, survey.scatter, simulation);
  simulation.truth.add(
      {{"table", "coefficients"}, {"parameter", "log Linf"}, {"term", "depth"}, {"value", survey.depth_effect}});
  for (std::size_t index = 0; index < lakes.size(); ++index) {
    for (int k = 0; k < 3; ++k) {
      simulation.truth.add({{"table", "stocks"},
                            {"parameter", parameter_name(stock.curve, k)},
                            {"stock", name_of(index)},
                            {"value", lakes[index].parameters[k]}});
    }
  }
  simulation.fit_spec = spec_opening(stock) +
                        R"(,"subjects":"stocks","columns":{"id":"lake"},"predictors":{"Linf":["depth")" +
                        (stock.groups > 1 ? R"(,"group"]}})" : "]}}");
  return simulation;
}

Simulation simulation_of(const Stock& stock) {
  Simulation simulation;
  for (const SimulatedCapture& capture : simulate_captures(stock)) {
    simulation.fish.add({{"id", capture.fish + 1},
                         {"group", group_letter(capture.group, stock.groups)},
                         {"age", capture.age},
                         {"length", capture.length}});
  }
  std::vector<double> asymptotes(stock.groups);
  for (int group = 0; group < stock.groups; ++group) asymptotes[group] = stock.asymptote_of(group);
  add_truth(stock, asymptotes, stock.sigma, simulation);
  simulation.fit_spec = spec_opening(stock) + (stock.groups > 1 ? R"(,"predictors":{"Linf":["group"]}})" : "}");
  return simulation;
}

}  // namespace

std::function<Simulation()> read_simulator(Spec& settings) {
  const bool of_stocks = read_subjects(settings) == Subjects::kStocks;
  const Stock stock = read_stock(settings);
  const LakeSurvey survey = read_survey(settings);
  if (of_stocks && has_shape(stock.curve))
    settings.refuse("curve", "cannot be richards for stocks. Choose another curve");
  if (of_stocks && stock.groups > survey.lakes) settings.refuse("groups", "cannot be more than the stocks");
  return [=] { return of_stocks ? simulation_of(stock, survey) : simulation_of(stock); };
}

}  // namespace annuli::mixed
