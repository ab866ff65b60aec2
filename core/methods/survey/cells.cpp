#include "methods/survey/cells.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <tuple>

namespace annuli::survey {
namespace {

constexpr std::size_t kMostShown = 1500;  // More points would crowd a plot and swell the result.

auto key_of(const FishCell& cell) { return std::tie(cell.winters, cell.time, cell.length); }

void add_merged(std::vector<FishCell>& shown, std::span<const FishCell> cells, std::size_t bins) {
  const auto [least, most] = std::minmax_element(
      cells.begin(), cells.end(), [](const FishCell& a, const FishCell& b) { return a.length < b.length; });
  const double width = (most->length - least->length) / bins;
  std::vector<FishCell> means(bins, {cells.front().winters, 0, 0, 0});
  for (const FishCell& cell : cells) {
    const double place = width > 0 ? (cell.length - least->length) / width : 0;
    FishCell& mean = means[std::min(static_cast<std::size_t>(place), bins - 1)];
    mean.count += cell.count;
    mean.time += (cell.time - mean.time) * (cell.count / mean.count);
    mean.length += (cell.length - mean.length) * (cell.count / mean.count);
  }
  std::copy_if(means.begin(), means.end(), std::back_inserter(shown),
               [](const FishCell& cell) { return cell.count > 0; });
}

// Merges most repeats in one pass, and so leaves little to sort. A hash table holds the last row seen in each slot; a
// collision only leaves a repeat for later.
void merge_repeats(std::vector<FishCell>& rows) {
  constexpr int kSlotBits = 16;
  // Arbitrary factors, under which different cells seldom have the same key.
  constexpr double kTimeFactor = 1013.7;
  constexpr double kWintersFactor = 7919.3;
  // Fibonacci hashing (Knuth 1973): 2^64 over the golden ratio.
  constexpr std::uint64_t kHashMultiplier = 0x9e3779b97f4a7c15;
  std::vector<std::uint32_t> last_seen(1 << kSlotBits);
  std::size_t merged = 0;
  for (const FishCell row : rows) {
    const double key = row.length + kTimeFactor * row.time + kWintersFactor * row.winters;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &key, sizeof bits);
    std::uint32_t& seen = last_seen[(bits ^ (bits >> 32)) * kHashMultiplier >> (64 - kSlotBits)];
    if (seen < merged && key_of(rows[seen]) == key_of(row)) {
      rows[seen].count += row.count;
    } else {
      seen = merged;
      rows[merged++] = row;
    }
  }
  rows.resize(merged);
}

}  // namespace

CellSample cell_sample(std::vector<FishCell> rows, bool timed) {
  merge_repeats(rows);
  std::sort(rows.begin(), rows.end(), [](const FishCell& a, const FishCell& b) { return key_of(a) < key_of(b); });
  CellSample sample{timed};
  for (const FishCell& row : rows) {
    if (sample.cells.empty() || key_of(sample.cells.back()) != key_of(row)) {
      sample.cells.push_back(row);
    } else {
      sample.cells.back().count += row.count;
    }
  }
  for (const FishCell& cell : sample.cells) {
    if (sample.times.empty() || sample.times.back() != cell.time) sample.times.push_back(cell.time);
    sample.fish += cell.count;
    sample.longest = std::max(sample.longest, cell.length);
    sample.mean_length += cell.count * cell.length;
    sample.mean_age += cell.count * (cell.winters + cell.time);
  }
  sample.mean_length /= sample.fish;
  sample.mean_age /= sample.fish;
  sample.oldest = sample.cells.back().winters + sample.cells.back().time;
  std::sort(sample.times.begin(), sample.times.end());
  sample.times.erase(std::unique(sample.times.begin(), sample.times.end()), sample.times.end());
  return sample;
}

std::vector<std::span<const FishCell>> age_groups(const CellSample& sample) {
  return runs_of<FishCell>(sample.cells, [](const FishCell& cell) { return std::pair(cell.winters, cell.time); });
}

std::vector<FishCell> cells_to_show(const CellSample& sample) {
  if (sample.cells.size() <= kMostShown) return sample.cells;
  constexpr double kMostGroups = 100;
  // Of length in each group: enough to show its spread, and no more than a plot can tell apart.
  constexpr std::size_t kLeastBins = 4;
  constexpr std::size_t kMostBins = 80;
  const bool few = sample.times.size() <= (sample.timed ? kFewTimes : kMostGroups);
  const auto groups = few ? age_groups(sample) : runs_of<FishCell>(sample.cells, [&](const FishCell& cell) {
    return std::pair(cell.winters, std::floor((cell.winters + cell.time) / sample.oldest * kMostGroups));
  });
  std::vector<FishCell> shown;
  for (const auto group : groups)
    add_merged(shown, group, std::clamp<std::size_t>(kMostShown / groups.size(), kLeastBins, kMostBins));
  return shown;
}

}  // namespace annuli::survey
