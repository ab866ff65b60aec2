#include "methods/partition/simulator.hpp"

#include "growth/von_bertalanffy.hpp"

namespace annuli::partition {
namespace {

double unit_mean_gamma(double cv, Random& random) {
  constexpr double kLeastCv = 1e-6;  // Below it the draw is taken as 1, for the shape 1 / cv^2 has no limit.
  return cv > kLeastCv ? random.gamma(1 / (cv * cv), cv * cv) : 1;
}

// Without a spread it takes no draw, so a seed gives the same fish as in a model without that term.
double normal_error(double sd, Random& random) { return sd > 0 ? sd * random.normal() : 0; }

}  // namespace

double grow_fish(const Parameters& parameters, const double* environment, int age, Random& random) {
  const double ratio = unit_mean_gamma(parameters[kCvK], random);
  const double asymptote = parameters[kLinf] * std::pow(ratio, parameters[kPsi] - 1);
  double length = parameters[kX0] + normal_error(parameters[kSdX0], random);
  for (int step = 0; step < age; ++step) {
    const double luck = unit_mean_gamma(parameters[kCvW], random);
    length = length_after(asymptote * environment[step] * luck, parameters[kK] * ratio, length, 1.0);
  }
  return length + normal_error(parameters[kSdMeasurement], random);
}

Surveys simulate_surveys(const Stock& stock) {
  // Separate streams keep the years the same when only the sample size changes.
  Random year_random(stock.seed, 0);
  Random random(stock.seed, 1);
  Surveys surveys;
  std::vector<double> environment;
  for (int year = 1; year < stock.ages + stock.years; ++year) {
    surveys.effects.push_back(stock.parameters[kSdYear] * year_random.normal());
    environment.push_back(std::exp(surveys.effects.back()));
  }
  const std::int64_t cells = stock.years * stock.ages;
  for (std::int64_t cell = 0; cell < cells; ++cell) {
    const int year = cell / stock.ages;
    const int age = cell % stock.ages + 1;
    const int fish = stock.fish * (cell + 1) / cells - stock.fish * cell / cells;
    const auto next_length = [&] {
      return grow_fish(stock.parameters, &environment[year + stock.ages - age], age, random);
    };
    const auto rows = length_frequencies(kFirstSimulatedYear + year, age, fish, stock.rounding, next_length);
    surveys.catches.insert(surveys.catches.end(), rows.begin(), rows.end());
  }
  return surveys;
}

}  // namespace annuli::partition
