#include "methods/cohort/covariate.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include "data/estimate.hpp"
#include "data/row_checks.hpp"

namespace annuli::cohort {
namespace {

[[noreturn]] void refuse_several_values(const Sample& sample, const std::set<double>& years) {
  const Column& column = sample.roles.at("covariate");
  const std::vector<double>& year = sample.values("year");
  std::vector<std::size_t> rows;
  std::map<double, int> tally;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (year[row] != *years.begin() || std::isnan(column.values[row])) continue;
    rows.push_back(row);
    ++tally[column.values[row]];
  }
  const auto is_rarer = [](const auto& one, const auto& other) { return one.second < other.second; };
  const double commonest = std::max_element(tally.begin(), tally.end(), is_rarer)->first;
  const auto lines = RowCheck(sample, rows).lines_where("covariate", [&](double value) { return value != commonest; });
  std::vector<std::string> names;
  names.reserve(years.size());
  for (const double each : years) names.push_back(show(each));
  throw Refusal("The covariate needs one value a year, but the column \"" + column.name + "\" has several in " +
                listed(names, 5) + ". In " + names.front() + " it is most often " + show(commonest, 10) +
                ", but not on " + listed_lines(lines) +
                ". Give all the rows of a year the same value, such as that year's mean.");
}

// One row of a year is enough, even one that is outside the range of ages. The year is known without any.
std::vector<double> covariate_by_year(const Sample& sample, const Screened& screened) {
  std::vector<double> by_year(screened.years, kNone);
  if (covariate_is_year(sample)) {
    std::iota(by_year.begin(), by_year.end(), screened.first_year);
    return by_year;
  }
  const Column& column = sample.roles.at("covariate");
  const std::vector<double>& year = sample.values("year");
  std::set<double> mixed;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    const double index = year[row] - screened.first_year;
    if (std::isnan(column.values[row]) || index < 0 || index >= screened.years || is_fractional(index)) continue;
    double& known = by_year[static_cast<int>(index)];
    if (std::isnan(known)) known = column.values[row];
    if (known != column.values[row]) mixed.insert(year[row]);
  }
  if (!mixed.empty()) refuse_several_values(sample, mixed);
  if (std::all_of(by_year.begin(), by_year.end(), [](double value) { return std::isnan(value); })) {
    throw Refusal("The covariate needs one value a year, but the column \"" + column.name +
                  "\" has no number in any year. Choose a column of numbers, or code two kinds of year as 0 and 1.");
  }
  return by_year;
}

}  // namespace

std::vector<double> covariate_by_step(const Sample& sample, const Screened& screened, const Options& options) {
  if (!sample.has("covariate")) return {};
  if (!options.yearly) {
    throw Refusal("A constant asymptote leaves nothing for the covariate \"" + sample.roles.at("covariate").name +
                  R"(" to explain. Make the option "asymptote" yearly, or fit without a covariate.)");
  }
  const std::vector<double> by_year = covariate_by_year(sample, screened);
  std::vector<double> by_step(screened.years - 1);
  for (std::size_t step = 0; step < by_step.size(); ++step) {
    const double start = by_year[options.covariate_year == CovariateYear::kEnd ? step + 1 : step];
    by_step[step] = options.covariate_year == CovariateYear::kMean ? std::midpoint(start, by_year[step + 1]) : start;
  }
  return by_step;
}

}  // namespace annuli::cohort
