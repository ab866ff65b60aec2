#include "methods/partition/length_distributions.hpp"

#include <algorithm>
#include <map>

#include "methods/partition/cell_density.hpp"
#include "numerics/summaries.hpp"

namespace annuli::partition {
namespace {

using Counts = std::map<double, double>;

// The median gap between distinct lengths, which estimates the unit of measurement. Bars a whole number of these wide
// show no artefacts of rounding.
double median_gap(const Counts& counts) {
  std::vector<double> gaps;
  for (auto next = std::next(counts.begin()); next != counts.end(); ++next) {
    gaps.push_back(next->first - std::prev(next)->first);
  }
  std::sort(gaps.begin(), gaps.end());
  return gaps[(gaps.size() - 1) / 2];
}

void add_bars(std::vector<Bar>& bars, const FittedAge& age, const Counts& counts) {
  // The Rice rule, 2 n^(1/3) bars, within what a small plot can show.
  constexpr double kLeastBars = 4.0;
  constexpr double kMostBars = 30.0;
  constexpr std::size_t kLeastLengths = 5;  // Fewer distinct lengths do not reveal the unit.
  const double least = counts.begin()->first;
  const double range = counts.rbegin()->first - least;
  const double wanted = std::clamp(2 * std::cbrt(age.observed.fish), kLeastBars, kMostBars);
  const double unit = counts.size() < kLeastLengths ? age.sd.value / 2 : median_gap(counts);
  const double width = unit * std::max(1.0, std::ceil(range / wanted / unit));
  const double origin = least - unit / 2;
  for (const auto& [length, fish] : counts) {
    const double from = origin + width * std::floor((length - origin) / width);
    if (bars.empty() || bars.back().age != age.age || bars.back().from != from)
      bars.push_back({age.age, from, from + width});
    bars.back().fish += fish;
    bars.back().density += fish / age.observed.fish / width;
  }
}

}  // namespace

std::vector<Bar> observed_bars(const Sample& sample, const Analysis& analysis) {
  const std::vector<double>& age = sample.values("age");
  const std::vector<double>& length = sample.values("length");
  const std::vector<double> count = sample.values_or("count", 1);
  std::vector<Counts> by_age(analysis.ages.size() + 1);
  for (std::size_t row = 0; row < sample.size(); ++row) {
    by_age[static_cast<std::size_t>(age[row])][length[row]] += count[row];
  }
  std::vector<Bar> bars;
  for (const FittedAge& fitted : analysis.ages) {
    if (fitted.observed.fish > 0) add_bars(bars, fitted, by_age[fitted.age]);
  }
  return bars;
}

std::vector<DensityPoint> fitted_densities(const Analysis& analysis, Likelihood likelihood) {
  // The range plotted, in standard deviations: further above the mean, for the densities are skewed to the right.
  constexpr double kSdsBelow = 3.2;
  constexpr double kSdsAbove = 3.6;
  constexpr double kLeastLengthDivisor = 50;  // Of the mean. Lengths must be positive.
  constexpr int kDensityPoints = 41;
  struct Part {
    double share;
    double mean;
    double variance;
  };
  std::vector<DensityPoint> points;
  for (const FittedAge& age : analysis.ages) {
    std::vector<Part> parts;
    for (const FittedCell& cell : analysis.cells) {
      if (cell.observed->age != age.age) continue;
      parts.push_back({cell.observed->lengths.weight / age.observed.fish, cell.mean, cell.variance});
    }
    if (parts.empty()) parts.push_back({1, age.mean.value, age.sd.value * age.sd.value});
    double from = HUGE_VAL;
    double to = 0;
    for (const Part& part : parts) {
      from =
          std::min(from, std::max(part.mean / kLeastLengthDivisor, part.mean - kSdsBelow * std::sqrt(part.variance)));
      to = std::max(to, part.mean + kSdsAbove * std::sqrt(part.variance));
    }
    for (const double length : evenly_spaced(from, to, kDensityPoints)) {
      double density = 0;
      for (const Part& part : parts) density += part.share * density_at(likelihood, length, part.mean, part.variance);
      points.push_back({age.age, length, density});
    }
  }
  return points;
}

}  // namespace annuli::partition
