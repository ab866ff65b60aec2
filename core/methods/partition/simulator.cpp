#include "methods/partition/simulator.hpp"

#include <map>

namespace annuli::partition {
namespace {

double with_mean_one(double cv, Random& random) { return cv > 1e-6 ? random.gamma(1 / (cv * cv), cv * cv) : 1; }

}  // namespace

double grow_fish(const Parameters& parameters, const double* environment, int age, Random& random) {
  const double ratio = with_mean_one(parameters[kCvK], random);
  const double kept = std::exp(-parameters[kK] * ratio);
  const double gain = parameters[kLinf] * std::pow(ratio, parameters[kPsi] - 1) * (1 - kept);
  double length = parameters[kX0];
  for (int step = 0; step < age; ++step) {
    length = length * kept + gain * environment[step] * with_mean_one(parameters[kCvW], random);
  }
  return length;
}

Surveys simulate_surveys(const Stock& stock) {
  // Separate streams keep the years the same when only the sample size changes.
  Random weather(stock.seed, 0);
  Random random(stock.seed, 1);
  Surveys surveys;
  std::vector<double> environment;
  for (int year = 1; year < stock.ages + stock.years; ++year) {
    surveys.effects.push_back(stock.parameters[kSdYear] * weather.normal());
    environment.push_back(std::exp(surveys.effects.back()));
  }
  const std::int64_t cells = stock.years * stock.ages;
  for (std::int64_t cell = 0; cell < cells; ++cell) {
    const int year = cell / stock.ages;
    const int age = cell % stock.ages + 1;
    std::map<double, int> counts;
    for (auto fish = stock.fish * cell / cells; fish < stock.fish * (cell + 1) / cells; ++fish) {
      const double length = grow_fish(stock.parameters, &environment[year + stock.ages - age], age, random);
      ++counts[std::max(1.0, std::round(length / stock.rounding))];
    }
    // Dividing by 100 gives the nearest double to a length in hundredths, where multiplying by 0.01 may not.
    for (const auto& [units, count] : counts) {
      surveys.catches.push_back({kFirstSimulatedYear + year, age, units / (1 / stock.rounding), count});
    }
  }
  return surveys;
}

}  // namespace annuli::partition
