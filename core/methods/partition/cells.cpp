#include "methods/partition/cells.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "data/estimate.hpp"
#include "data/row_checks.hpp"
#include "numerics/summaries.hpp"

namespace annuli::partition {
namespace {

// Limits on the cost of a gradient, which grows with the square of the age and with the years.
constexpr int kOldest = 300;
constexpr int kMostYears = 120;
constexpr double kMostWork = 1e5;  // The sum, over the surveys, of the square of the oldest age.

std::string needs(const std::string& what) { return "The partition method needs " + what; }

void check_years(const Sample& sample, const RowCheck& check) {
  if (!sample.has("year")) {
    throw Refusal(
        "A yearly environment needs the year in which each fish was caught. Choose the column for year, or use a "
        "constant environment.");
  }
  check.refuse_where("year", is_fractional, needs("whole years"), "has fractional ones",
                     "Give the calendar year of capture.");
  std::vector<double> years = sample.values("year");
  const double middle = upper_median(years);
  check.refuse_where(
      "year", [&](double year) { return std::abs(year - middle) > kMostYears; }, needs("years close together"),
      "has some far from " + show(middle), "They may be mistyped.");
}

// Fish of age 0 are skipped, so their values do not matter.
void check_rows(const Sample& sample, const Options& options) {
  const std::vector<double>& ages = sample.values("age");
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (ages[row] > 0) rows.push_back(row);
  }
  const RowCheck check(sample, rows);
  check.refuse_where("age", is_fractional, needs("ages in whole steps, such as years"), "has fractional ones",
                     "For fractional ages, use the curve method.");
  check.refuse_where(
      "age", [](double age) { return age > kOldest; }, needs("ages of at most " + show(kOldest) + " steps"),
      "has older ones", "Correct them, or count age in longer steps.");
  check.refuse_where(
      "length", [](double length) { return length == 0; }, needs("positive lengths"), "has lengths of 0",
      "Correct those rows, or leave them out.");
  check.refuse_where(
      "length", [](double length) { return length <= 1e-30 || length >= 1e30; }, needs("lengths of a usual size"),
      "has extreme ones", "Check their unit.");
  if (options.yearly) check_years(sample, check);
}

void require_information(const Cells& cells, const Options& options) {
  constexpr double kLeastCv = 1e-5;  // A smaller spread is lost to rounding in E[x^2] - mean^2.
  const std::vector<ObservedAge> ages = observed_by_age(cells);
  if (std::none_of(ages.begin(), ages.end(), [](const ObservedAge& age) { return age.sd > kLeastCv * age.mean; })) {
    throw Refusal(std::string("No age has two different lengths") + (options.yearly ? " in one year" : "") +
                  ", so there is no spread to explain. The partition method needs the lengths of single fish.");
  }
  const auto is_open = [&](Name name) { return !options.fixed[name] && !options.priors[name]; };
  const auto sampled = std::count_if(ages.begin(), ages.end(), [](const ObservedAge& age) { return age.fish > 0; });
  if (sampled == 1 && is_open(kK) && is_open(kLinf)) {
    throw Refusal("All fish have the age " + show(cells.oldest) +
                  ", so K and Linf cannot both be estimated. Add other ages, or fix one of the two.");
  }
}

void set_typical_spread(Cells& cells) {
  Moments variances;
  Moments squared_cvs;
  for (const ObservedAge& age : observed_by_age(cells)) {
    if (!(age.df > 0)) continue;
    variances.add(age.sd * age.sd, age.df);
    squared_cvs.add(age.sd * age.sd / (age.mean * age.mean), age.df);
  }
  cells.typical_sd = std::sqrt(variances.mean);
  cells.typical_cv = std::sqrt(squared_cvs.mean);
}

void count_years(Cells& cells, double base_year) {
  std::set<int> births;
  double work = 0;
  for (const Survey& survey : cells.surveys) {
    for (const AgeCell& cell : survey.cells) births.insert(survey.year - cell.age);
    work += survey.cells.back().age * survey.cells.back().age;
  }
  if (births.size() == 1) {
    throw Refusal("A yearly environment needs more than one cohort, but all these fish are of the cohort of " +
                  show(base_year + *births.begin()) + ". Use a constant environment.");
  }
  cells.first_year = base_year + *births.begin();
  for (Survey& survey : cells.surveys) survey.year -= *births.begin();
  cells.years = cells.surveys.back().year;
  if (cells.years > kMostYears || work > kMostWork) {
    throw Refusal("These fish lived in the " + show(cells.years) + " years from " + show(cells.first_year) +
                  " and reach the age " + show(cells.oldest) + ", which is too much for a yearly environment. " +
                  "Check the years, keep fewer years or ages, or use a constant environment.");
  }
}

}  // namespace

Cells cells_of(const Sample& sample, const Options& options) {
  check_rows(sample, options);
  const std::vector<double>& age = sample.values("age");
  const std::vector<double>& length = sample.values("length");
  const std::vector<double> count = sample.values_or("count", 1);
  const std::vector<double> year = options.yearly ? sample.values("year") : std::vector<double>(sample.size());

  Cells cells;
  SkippedRows newborn{"have the age 0, at which this model has no spread", {}};
  std::map<double, std::map<double, AgeCell>> by_year;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (age[row] == 0) {
      newborn.lines.push_back(sample.lines[row]);
      continue;
    }
    AgeCell& cell = by_year[year[row]][age[row]];
    cell.age = static_cast<int>(age[row]);
    cell.lengths.add(length[row], count[row]);
    cell.logs.add(std::log(length[row]), count[row]);
    cells.oldest = std::max(cells.oldest, cell.age);
    cells.longest = std::max(cells.longest, length[row]);
    cells.fish += count[row];
  }
  if (by_year.empty()) throw Refusal("All fish have the age 0. The partition method needs ages of 1 and above.");
  if (cells.fish > 1e9) throw Refusal("The counts add up to more than a billion fish. Check the column of counts.");
  if (!newborn.lines.empty()) cells.skipped.push_back(std::move(newborn));
  std::map<AgeCell*, std::map<double, double>> counts;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (age[row] == 0) continue;
    AgeCell& cell = by_year[year[row]][age[row]];
    const double offset = length[row] - cell.lengths.mean;
    cell.cubes += count[row] * offset * offset * offset;
    if (options.likelihood == Likelihood::kMixture) counts[&cell][length[row]] += count[row];
  }
  for (const auto& [cell, by_length] : counts) {
    for (const auto& [value, fish] : by_length) {
      cell->distinct.nodes.push_back(value);
      cell->distinct.weights.push_back(fish);
    }
  }

  const double base_year = by_year.begin()->first;
  for (const auto& [caught, by_age] : by_year) {
    Survey& survey = cells.surveys.emplace_back(Survey{static_cast<int>(caught - base_year)});
    for (const auto& entry : by_age) survey.cells.push_back(entry.second);
  }
  if (options.yearly) count_years(cells, base_year);
  require_information(cells, options);
  set_typical_spread(cells);
  return cells;
}

std::vector<ObservedAge> observed_by_age(const Cells& cells) {
  struct Sums {
    Moments means;
    double squares = 0;
    double df = 0;
    double cubes = 0;
    double cubes_df = 0;  // Their expectation is (n - 1)(n - 2) / n times the third moment.
  };
  std::vector<Sums> by_age(cells.oldest + 1);
  for (const Survey& survey : cells.surveys) {
    for (const AgeCell& cell : survey.cells) {
      Sums& sums = by_age[cell.age];
      const double fish = cell.lengths.weight;
      sums.means.add(cell.lengths.mean, fish);
      sums.squares += cell.lengths.squares;
      sums.df += fish - 1;
      sums.cubes += cell.cubes;
      sums.cubes_df += (fish - 1) * (fish - 2) / fish;
    }
  }
  std::vector<ObservedAge> observed;
  for (const Sums& sums : by_age) {
    const double sd = sums.df > 0 ? std::sqrt(sums.squares / sums.df) : kNone;
    const double skewness = sums.cubes_df > 0 && sd > 0 ? sums.cubes / sums.cubes_df / (sd * sd * sd) : kNone;
    observed.push_back({sums.means.weight, sums.means.weight > 0 ? sums.means.mean : kNone, sd, skewness, sums.df});
  }
  return observed;
}

}  // namespace annuli::partition
