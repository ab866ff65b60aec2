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

// The fish of one age that were caught in one year.
struct Part {
  double share;
  double mean;
  double variance;
  std::optional<int> year;  // As Survey::year. None for an age without fish.
};

std::vector<Part> parts_of(const FittedAge& age, const Analysis& analysis, const Cells& cells) {
  std::vector<Part> parts;
  for (const FittedCell& cell : analysis.cells) {
    if (cell.observed->age != age.age) continue;
    parts.push_back({cell.observed->lengths.weight / age.observed.fish, cell.mean, cell.variance,
                     static_cast<int>(cell.year - cells.first_year)});
  }
  if (parts.empty()) parts.push_back({1, age.mean.value, age.sd.value * age.sd.value});
  return parts;
}

std::vector<double> plotted_lengths(const std::vector<Part>& parts, Likelihood likelihood) {
  // The range, in standard deviations: further on a side to which the density can be skewed.
  constexpr double kSdsOnShortSide = 3.2;
  constexpr double kSdsOnLongSide = 3.6;
  constexpr double kLeastLengthDivisor = 50;  // Of the mean. Lengths must be positive.
  constexpr int kDensityPoints = 41;
  const double below = likelihood == Likelihood::kMixture ? kSdsOnLongSide : kSdsOnShortSide;
  double from = HUGE_VAL;
  double to = 0;
  for (const Part& part : parts) {
    from = std::min(from, std::max(part.mean / kLeastLengthDivisor, part.mean - below * std::sqrt(part.variance)));
    to = std::max(to, part.mean + kSdsOnLongSide * std::sqrt(part.variance));
  }
  return evenly_spaced(from, to, kDensityPoints);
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

std::vector<DensityPoint> fitted_densities(const Analysis& analysis, const Model& model,
                                           const std::vector<Parameters>& draws) {
  constexpr std::size_t kMixtureDraws = 40;
  std::optional<MixtureLikelihood> mixture;
  if (model.likelihood == Likelihood::kMixture) mixture.emplace(*model.cells, model.orders);
  const std::vector<std::size_t> used = thinned(draws.size(), kMixtureDraws);
  std::vector<DensityPoint> points;
  for (const FittedAge& age : analysis.ages) {
    const std::vector<Part> parts = parts_of(age, analysis, *model.cells);
    const std::vector<double> lengths = plotted_lengths(parts, model.likelihood);
    std::vector<double> densities(lengths.size());
    for (const Part& part : parts) {
      if (!mixture) {
        for (std::size_t i = 0; i < lengths.size(); ++i)
          densities[i] += part.share * density_at(model.likelihood, lengths[i], part.mean, part.variance);
        continue;
      }
      for (const std::size_t draw : used) {
        const std::vector<double>& logs = mixture->log_densities(draws[draw], age.age, part.year, lengths);
        for (std::size_t i = 0; i < lengths.size(); ++i) densities[i] += part.share * std::exp(logs[i]) / used.size();
      }
    }
    for (std::size_t i = 0; i < lengths.size(); ++i) points.push_back({age.age, lengths[i], densities[i]});
  }
  return points;
}

}  // namespace annuli::partition
