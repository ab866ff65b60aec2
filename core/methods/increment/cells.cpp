#include "methods/increment/cells.hpp"

#include <algorithm>
#include <numbers>

#include "data/moments.hpp"

namespace annuli::increment {
namespace {

// The step to which lengths were recorded is at most this.
double smallest_gap(std::vector<double> lengths) {
  std::sort(lengths.begin(), lengths.end());
  double gap = HUGE_VAL;
  for (std::size_t i = 1; i < lengths.size(); ++i) {
    if (lengths[i] > lengths[i - 1]) gap = std::min(gap, lengths[i] - lengths[i - 1]);
  }
  return std::isfinite(gap) ? gap : 0;
}

Scales scales_of(const Tags& tags, const Grouping& of_code) {
  // As a share of the longest fish, where nothing else gives a size.
  constexpr double kNegligibleLength = 1e-6;
  constexpr double kLeastShareOfRange = 1e-3;
  Scales scales;
  Moments increments;
  Moments releases;
  Moments times;
  Moments sizes;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  std::vector<double> lengths;
  for (const TagPair& pair : tags.pairs) {
    if (!of_code[pair.group]) continue;
    increments.add(pair.increment(), pair.count);
    sizes.add(std::abs(pair.increment()), pair.count);
    releases.add(pair.release, pair.count);
    times.add(pair.liberty, pair.count);
    least = std::min(least, pair.increment());
    most = std::max(most, pair.increment());
    scales.shortest = std::min(scales.shortest, pair.release);
    scales.longest = std::max({scales.longest, pair.release, pair.recapture});
    lengths.insert(lengths.end(), {pair.release, pair.recapture});
  }
  for (const AgedFish& fish : tags.aged)
    scales.longest = std::max(scales.longest, of_code[fish.group] ? fish.length : 0);
  scales.mean_release = releases.mean;
  scales.mean_liberty = times.mean;
  // The difference of two lengths, each rounded to a step d, has a standard deviation of d / sqrt(6).
  scales.least_error = std::max({kLeastShareOfRange * (most - least), smallest_gap(std::move(lengths)) / std::sqrt(6),
                                 kNegligibleLength * scales.longest});
  scales.increment_range = std::max(most - least, scales.least_error);
  scales.increment_sd = std::max(std::sqrt(increments.squares / increments.weight), scales.least_error);
  scales.speed = std::max(sizes.mean, scales.least_error) / times.mean;
  return scales;
}

}  // namespace

std::array<double, 2> season_of(const TagPair& pair) {
  constexpr double kTurn = 2 * std::numbers::pi;
  if (std::isnan(pair.date)) return {0, 0};
  const double from = kTurn * (pair.date - std::floor(pair.date));
  const double to = from + kTurn * pair.liberty;
  return {(std::sin(to) - std::sin(from)) / kTurn, (std::cos(from) - std::cos(to)) / kTurn};
}

double best_speed(const PairCells& pairs, LengthScale scale, double origin, double rate) {
  double products = 0;
  double squares = 0;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const double time = pairs.liberty[i] * exprel(-rate * pairs.liberty[i]);
    const double from = on_scale(scale, pairs.release[i]);
    const double change = on_scale(scale, pairs.release[i] + pairs.increment[i]) - from;
    products += pairs.observations.weights[i] * time * (change + rate * (from - origin) * time);
    squares += pairs.observations.weights[i] * time * time;
  }
  return products / squares;
}

Cells cells_of(const Tags& tags, const Grouping& of_code) {
  const std::size_t groups = std::max_element(of_code.begin(), of_code.end())->value_or(0) + 1;
  Cells cells{std::vector<PairCells>(groups), std::vector<AgedCells>(groups), scales_of(tags, of_code)};
  std::map<std::uint32_t, std::size_t> clusters;
  // Puts each source in the cell of the one before it, or in a new one that `add_cell` fills.
  const auto merge = [&](const auto& sources, auto& by_group, auto key_of, auto add_cell) {
    std::vector<std::pair<decltype(key_of(sources[0])), std::size_t>> sorted;
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (of_code[sources[i].group]) sorted.emplace_back(key_of(sources[i]), i);
    }
    std::sort(sorted.begin(), sorted.end());
    double total = 0;
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      const auto& source = sources[sorted[i].second];
      auto& own = by_group[static_cast<std::size_t>(sorted[i].first[0])];
      auto& [weights, shares] = own.observations;
      if (i == 0 || sorted[i].first != sorted[i - 1].first) {
        add_cell(source, own);
        weights.push_back(0);
      }
      weights.back() += source.count;
      total += source.count;
      if (tags.clustered)
        shares.push_back(
            {weights.size() - 1, clusters.try_emplace(source.cluster, clusters.size()).first->second, source.count});
    }
    return total;
  };
  const auto group_of = [&](const Source& source) { return static_cast<double>(of_code[source.group].value_or(0)); };
  cells.pair_count = merge(
      tags.pairs, cells.pairs,
      [&](const TagPair& pair) {
        return std::array{group_of(pair), pair.release, pair.recapture, pair.liberty, tags.dated ? pair.date : 0};
      },
      [](const TagPair& pair, PairCells& own) {
        const auto [sine, cosine] = season_of(pair);
        own.release.push_back(pair.release);
        own.increment.push_back(pair.increment());
        own.liberty.push_back(pair.liberty);
        own.sine.push_back(sine);
        own.cosine.push_back(cosine);
      });
  cells.aged_count = merge(
      tags.aged, cells.aged,
      [&](const AgedFish& fish) {
        return std::array{group_of(fish), fish.age, fish.length};
      },
      [](const AgedFish& fish, AgedCells& own) {
        own.age.push_back(fish.age);
        own.length.push_back(fish.length);
      });
  cells.clusters = clusters.size();
  return cells;
}

}  // namespace annuli::increment
