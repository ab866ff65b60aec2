#include "methods/curve/readings.hpp"

#include <algorithm>
#include <map>
#include <numbers>
#include <tuple>

#include "data/messages.hpp"

namespace annuli::curve {
namespace {

LogChance chance_of(int reading, int age, double cv) {
  // As good as infinitely many standard deviations: the density there is 0 in double precision.
  constexpr double kEndless = 40;
  constexpr double kLeastChance = 1e-280;
  const double sd = cv * std::max(age, 1);
  double from = reading == 0 ? -kEndless : (reading - 0.5 - age) / sd;
  double to = (reading + 0.5 - age) / sd;
  // Mirrored, the chance is a difference of two upper tails, which keeps its digits.
  if (reading < age) std::tie(from, to) = std::pair(-to, -from);
  if (from > kEndless) return {-HUGE_VAL, 0, 0};
  const double chance = (std::erfc(from / std::numbers::sqrt2) - std::erfc(to / std::numbers::sqrt2)) / 2;
  if (chance < kLeastChance) return {-HUGE_VAL, 0, 0};

  const auto moment = [&](double z) { return z * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi) / chance; };
  const double lower = moment(from);
  const double upper = moment(to);
  const double slope = lower - upper;
  return {std::log(chance), slope, lower * (from * from - 1) - upper * (to * to - 1) - slope * slope};
}

}  // namespace

std::vector<const Column*> reading_columns(const Sample& sample, const AgeingError& error) {
  if (error.readings.empty()) return {&sample.roles.at("age")};
  std::vector<const Column*> columns;
  columns.reserve(error.readings.size());
  for (const std::string& name : error.readings) columns.push_back(&sample.extras.at(name));
  return columns;
}

std::vector<std::uint32_t> find_patterns(const Sample& sample, const AgeingError& error,
                                         std::vector<std::vector<int>>& patterns) {
  // No fish is older, and a larger number is a code for "unread".
  constexpr double kOldest = 500;
  const std::vector<const Column*> columns = reading_columns(sample, error);
  std::map<std::vector<int>, std::uint32_t> known;
  std::vector<std::uint32_t> of_row(sample.size());
  std::vector<int> pattern;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    pattern.clear();
    for (const Column* column : columns) {
      const double reading = column->values[row];
      if (std::isnan(reading)) continue;
      if (reading != std::floor(reading) || reading < 0 || reading > kOldest) {
        throw Refusal("The option \"ageingError\" needs whole ages from 0 to " + show(kOldest) + ", but \"" +
                      column->name + "\" is " + show(reading) + " on line " + show(sample.lines[row]) + ".");
      }
      pattern.push_back(static_cast<int>(reading));
    }
    std::sort(pattern.begin(), pattern.end());
    const auto [found, added] = known.try_emplace(pattern, patterns.size());
    if (added) patterns.push_back(pattern);
    of_row[row] = found->second;
  }
  return of_row;
}

ReadingChances::ReadingChances(const Readings& readings, double cv)
    : ages_(readings.ages()), chances_(readings.patterns.size() * ages_) {
  std::vector<LogChance> single(ages_);
  for (std::size_t age = 0; age < ages_; ++age) {
    for (int read = 0; read < readings.ages(); ++read) {
      single[read] = chance_of(readings.youngest + read, readings.youngest + static_cast<int>(age), cv);
    }
    for (std::size_t pattern = 0; pattern < readings.patterns.size(); ++pattern) {
      LogChance& sum = chances_[pattern * ages_ + age];
      for (const int reading : readings.patterns[pattern]) {
        const LogChance& one = single[reading - readings.youngest];
        sum = {sum.value + one.value, sum.slope + one.slope, sum.curvature + one.curvature};
      }
    }
  }
}

}  // namespace annuli::curve
