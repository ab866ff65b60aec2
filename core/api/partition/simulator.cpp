#include "methods/partition/simulator.hpp"
#include "api/partition/method.hpp"
#include "methods/partition/moments.hpp"

namespace annuli::partition {
namespace {

Simulation simulation_of(const Stock& stock) {
  const Parameters& truth = stock.parameters;
  const bool yearly = truth[kSdYear] > 0;
  std::string terms;
  for (const Name name : kTerms) {
    if (truth[name] > 0) terms += std::string(terms.empty() ? "\"" : ",\"") + kNames[name] + "\"";
  }
  Simulation simulation{.fit_spec = R"({"fixed":{"x0":)" + show(truth[kX0], 15) + R"(},"environment":")" +
                                    (yearly ? "yearly" : "constant") + "\"" +
                                    (terms.empty() ? "" : R"(,"terms":[)" + terms + "]") + "}"};
  for (const LengthCount& row : simulate_surveys(stock).catches) simulation.fish.add(columns_of(row));
  for (const Name name : {kK, kLinf, kCvK, kCvW, kPsi, kSdYear, kSdMeasurement, kSdX0}) {
    if (name == kPsi || truth[name] > 0) simulation.truth.add({{"name", kNames[name]}, {"value", truth[name]}});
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

}  // namespace

std::function<Simulation()> read_simulator(Spec& settings) {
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
  read(kSdMeasurement, 0, {0, 30});
  read(kSdX0, 0, {0, 30});
  stock.ages = settings.integer("ages", 7, {3, 25}, "The oldest age in the sample.");
  stock.years = settings.integer("years", 1, {1, 30}, "The number of yearly surveys, from 2001.");
  stock.rounding = settings.number("rounding", 1, {0.01, 10}, "Lengths are measured to the nearest this many mm.");
  stock.seed = read_seed(settings);
  return [stock] { return simulation_of(stock); };
}

}  // namespace annuli::partition
