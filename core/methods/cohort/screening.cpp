#include "methods/cohort/screening.hpp"

#include <cmath>

#include "data/row_checks.hpp"

namespace annuli::cohort {
namespace {

constexpr int kMostYears = 150;
constexpr int kMostAges = 100;
constexpr int kMostAsymptotes = 450;

using Rows = std::vector<std::size_t>;

std::vector<double> distinct(const Rows& rows, const Column& column) {
  std::vector<double> values;
  for (const std::size_t row : rows) {
    if (values.empty() || values.back() != column.values[row]) values.push_back(column.values[row]);
  }
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

// The values on the side of the widest gap that has fewer rows.
struct Strays {
  double gap = 0;
  std::vector<std::string> values;
  std::vector<std::uint32_t> lines;
};

Strays strays_among(const Sample& sample, const Rows& rows, const std::string& role,
                    const std::vector<double>& values) {
  const RowCheck check(sample, rows);
  Strays strays;
  double edge = values.front();
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] - values[i - 1] <= strays.gap) continue;
    strays.gap = values[i] - values[i - 1];
    edge = values[i - 1];
  }
  if (strays.gap == 1) return strays;
  const bool above = 2 * check.lines_where(role, [&](double x) { return x > edge; }).size() <= rows.size();
  const auto is_stray = [&](double value) { return (value > edge) == above; };
  strays.lines = check.lines_where(role, is_stray);
  for (const double value : values) {
    if (is_stray(value)) strays.values.push_back(show(value));
  }
  return strays;
}

// A long gap before a well-sampled run of years is a break in the survey. Before a few rows, it is a typing error.
void require_span(const Sample& sample, const Rows& rows, const std::string& role, const std::vector<double>& values,
                  int most, const std::string& advice) {
  // In years.
  constexpr int kLongGap = 20;
  // "A few" is this many rows, or one in kRowsPerStray if that is more.
  constexpr int kFewRows = 3;
  constexpr int kRowsPerStray = 1000;
  const Column& column = sample.roles.at(role);
  const Strays strays = strays_among(sample, rows, role, values);
  const bool too_long = values.back() - values.front() >= most;
  const bool few = strays.lines.size() <= std::max<std::size_t>(kFewRows, rows.size() / kRowsPerStray);
  if (strays.gap > kLongGap && (too_long || (few && role == "year"))) {
    throw Refusal("The column \"" + column.name + "\" has the " + role + " " + listed(strays.values, 5) + " (" +
                  listed_lines(strays.lines) + "), which is " + show(strays.gap) +
                  " years from the rest and may be mistyped. Correct it, or " + advice + ".");
  }
  if (!too_long) return;
  throw Refusal("The column \"" + column.name + "\" runs from " + show(values.front()) + " to " + show(values.back()) +
                ", but the cohort method takes at most " + show(most) + " " + role + "s. Check its unit, or " + advice +
                ".");
}

void require_every_age_class(const Options& options, double youngest, double oldest) {
  if (options.classes_by != ClassesBy::kAge) return;
  double from = youngest;
  for (const double bound : options.bounds) {
    if (bound < from || bound >= oldest - 1) {
      throw Refusal("The bound " + show(bound) +
                    " in the option \"classes.bounds\" leaves an age class empty. Steps start at " + "the ages " +
                    show(youngest) + " to " + show(oldest - 1) + ", and each class needs one of them.");
    }
    from = std::floor(bound) + 1;
  }
}

}  // namespace

Screened screen(const Sample& sample, const Options& options) {
  const std::vector<double>& age = sample.values("age");
  const std::vector<double>& length = sample.values("length");
  Screened screened;
  SkippedRows empty{"have a length of 0", {}};
  SkippedRows outside{"are outside the chosen range of ages", {}};
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (age[row] < options.min_age.value_or(0) || age[row] > options.max_age.value_or(age[row])) {
      outside.lines.push_back(sample.lines[row]);
    } else if (length[row] == 0) {
      empty.lines.push_back(sample.lines[row]);
    } else {
      screened.rows.push_back(row);
    }
  }
  const Rows& rows = screened.rows;
  if (rows.empty()) {
    throw Refusal(empty.lines.empty() ? "No fish is within the chosen range of ages."
                                      : "No fish has a length above 0.");
  }
  if (!empty.lines.empty()) screened.skipped.push_back(std::move(empty));
  if (!outside.lines.empty()) screened.skipped.push_back(std::move(outside));

  const RowCheck check(sample, rows);
  check.refuse_where("age", is_fractional, "The cohort method needs whole ages", "has fractional ones",
                     "For fractional ages, use the curve method.");
  check.refuse_where("year", is_fractional, "The cohort method needs whole years", "has fractional ones",
                     "For fish caught in several seasons, use the survey method.");
  const std::vector<double> years = distinct(rows, sample.roles.at("year"));
  const std::vector<double> ages = distinct(rows, sample.roles.at("age"));
  if (years.size() == 1) {
    throw Refusal(
        "All fish are from the year " + show(years[0]) +
        ", but the cohort method follows cohorts from year to year. For a single year, use the curve method.");
  }
  if (ages.size() == 1) {
    throw Refusal("All fish have the age " + show(ages[0]) + ", but growth shows only across several ages.");
  }
  require_span(sample, rows, "year", years, kMostYears, "leave those rows out");
  require_span(sample, rows, "age", ages, kMostAges,
               R"(choose a range with the option "minAge" and the option "maxAge")");
  require_every_age_class(options, ages.front(), ages.back());

  screened.first_year = years.front();
  screened.first_age = ages.front();
  screened.years = static_cast<int>(years.back() - years.front()) + 1;
  screened.ages = static_cast<int>(ages.back() - ages.front()) + 1;
  const double asymptotes = (screened.years - 1.0) * (options.bounds.size() + 1);
  if (options.yearly && asymptotes > kMostAsymptotes) {
    throw Refusal("These years and classes ask for " + show(asymptotes) + " asymptotes, and the limit is " +
                  show(kMostAsymptotes) + ". Use fewer classes or fewer years.");
  }
  return screened;
}

}  // namespace annuli::cohort
