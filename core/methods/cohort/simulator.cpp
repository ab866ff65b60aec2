#include "methods/cohort/simulator.hpp"

#include <cmath>

#include "growth/von_bertalanffy.hpp"

namespace annuli::cohort {
namespace {

// The fish in each cell, year by year: equal effort each year, rounded so that they add up.
std::vector<int> sample_sizes(const Stock& stock) {
  const std::vector<double> numbers = survivors(stock.ages, stock.mortality);
  double total = 0;
  for (const double number : numbers) total += stock.years * number;
  std::vector<int> sizes;
  double due = 0;
  for (int cell = 0; cell < stock.years * stock.ages; ++cell) {
    due += stock.fish * numbers[cell % stock.ages] / total;
    sizes.push_back(static_cast<int>(std::floor(due + 0.5)));
    due -= sizes.back();
  }
  return sizes;
}

// Exponential selection of a normal length leaves it normal, with the mean moved by the slope times the variance.
void add_catch(Surveys& surveys, const Stock& stock, LengthCount cell, double mean, double variance, Random& random) {
  const double slope = stock.length_bias / stock.asymptote;
  const auto next_length = [&] { return mean + slope * variance + std::sqrt(variance) * random.normal(); };
  for (LengthCount row : length_frequencies(cell.year, cell.age, cell.count, 1, next_length)) {
    row.sampling_weight = std::exp(slope * (mean - row.length + slope * variance / 2));
    surveys.catches.push_back(row);
  }
}

}  // namespace

double usual_length(const Stock& stock, double age) {
  return length_after(stock.asymptote, stock.k, stock.recruit_length, age - 1);
}

Surveys simulate_surveys(const Stock& stock) {
  // The covariate is recorded in hundredths.
  constexpr double kPerUnit = 100;
  Random environment(stock.history, 0);
  Random sampling(stock.seed, 1);
  Random weather(stock.history, 2);
  // The slope's interval is about other years that might have been, so a new seed draws what the covariate leaves.
  Random unexplained(stock.seed, 3);
  const double r = std::exp(-stock.k);
  const std::vector<int> sizes = sample_sizes(stock);
  std::vector<double> means(stock.ages);
  for (int age = 0; age < stock.ages; ++age) means[age] = usual_length(stock, age + 1);

  Surveys surveys;
  for (int year = 0; year < stock.years; ++year) {
    means[0] = stock.recruit_length * std::exp(stock.recruit_variation * environment.normal());
    double variance = stock.recruit_spread * stock.recruit_spread;
    for (int age = 0; age < stock.ages; ++age) {
      const LengthCount cell{kFirstSimulatedYear + year, age + 1, 0, sizes[year * stock.ages + age]};
      add_catch(surveys, stock, cell, means[age], variance, sampling);
      variance = r * r * variance + (1 - r * r) * stock.spread * stock.spread;
    }
    if (stock.has_covariate) surveys.covariate.push_back(std::round(kPerUnit * weather.normal()) / kPerUnit);
    if (year + 1 == stock.years) break;
    const double drop = year == (stock.years - 1) / 2 ? stock.poor_year : 0;
    const double luck = (stock.has_covariate ? unexplained : environment).normal();
    double asymptote = stock.asymptote * (1 - drop) * std::exp(stock.year_variation * luck);
    if (stock.has_covariate) asymptote += stock.covariate_slope * surveys.covariate.back();
    surveys.asymptotes.push_back(asymptote);
    for (int age = stock.ages - 1; age > 0; --age) means[age] = length_after(asymptote, stock.k, means[age - 1], 1.0);
  }
  return surveys;
}

}  // namespace annuli::cohort
