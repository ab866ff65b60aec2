#include "methods/mixed/lakes.hpp"

#include "data/simulated.hpp"

namespace annuli::mixed {
namespace {

constexpr double kShallowest = 2;
constexpr double kDeepest = 38;
// Of the logarithm of a lake's share of the fish. A fifth of the lakes then have under a quarter of the mean.
constexpr double kSizeSpread = 1;

}  // namespace

double typical_asymptote(const Stock& stock, const LakeSurvey& survey, int group, double depth) {
  return stock.asymptote_of(group) * std::exp(survey.depth_effect * (depth - (kShallowest + kDeepest) / 2));
}

std::vector<SimulatedLake> simulate_lakes(const Stock& stock, const LakeSurvey& survey) {
  std::vector<SimulatedLake> lakes;
  std::vector<double> shares;
  Random random(stock.seed);
  for (int index = 0; index < survey.lakes; ++index) {
    const int group = index % stock.groups;
    const double depth = recorded_length(kShallowest + (kDeepest - kShallowest) * random.uniform(), 0.1);
    const std::array<double, 3> z{random.normal(), random.normal(), random.normal()};
    lakes.push_back({group, depth, stock.parameters_at(typical_asymptote(stock, survey, group, depth), z), {}});
    shares.push_back(std::exp(kSizeSpread * random.normal()));
  }
  const Categorical lake_of(shares);
  const Categorical age_of(survivors(stock.oldest, -std::log(stock.survival)));
  for (std::size_t fish = 0; fish < std::max(stock.fish, lakes.size()); ++fish) {
    // Every lake has one fish at least.
    SimulatedLake& lake = lakes[fish < lakes.size() ? fish : lake_of.draw(random)];
    const int age = 1 + static_cast<int>(age_of.draw(random));
    const auto [asymptote, rate, location] = lake.parameters;
    const double length = asymptote * stock.share(rate * (age - location)) + survey.scatter * random.normal();
    lake.fish.emplace_back(age, recorded_length(length));
  }
  return lakes;
}

}  // namespace annuli::mixed
