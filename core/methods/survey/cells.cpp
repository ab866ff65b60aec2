#include "methods/survey/cells.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <tuple>

namespace annuli::survey {
namespace {

constexpr std::size_t kMostShown = 1500;

auto place_of(const FishCell& cell) { return std::tie(cell.winters, cell.time, cell.length); }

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

// Merges most repeats in one pass, through a table of the rows last seen, and so leaves little to sort.
void merge_repeats(std::vector<FishCell>& rows) {
  std::vector<std::uint32_t> last_seen(1 << 16);
  std::size_t kept = 0;
  for (const FishCell row : rows) {
    const double mixed = row.length + 1013.7 * row.time + 7919.3 * row.winters;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &mixed, sizeof bits);
    std::uint32_t& seen = last_seen[(bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15 >> 48];
    if (seen < kept && place_of(rows[seen]) == place_of(row)) {
      rows[seen].count += row.count;
    } else {
      seen = kept;
      rows[kept++] = row;
    }
  }
  rows.resize(kept);
}

}  // namespace

CellSample cell_sample(std::vector<FishCell> rows, bool timed) {
  merge_repeats(rows);
  std::sort(rows.begin(), rows.end(), [](const FishCell& a, const FishCell& b) { return place_of(a) < place_of(b); });
  CellSample sample{timed};
  for (const FishCell& row : rows) {
    if (sample.cells.empty() || place_of(sample.cells.back()) != place_of(row)) {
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
  const bool few = sample.times.size() <= (sample.timed ? kFewTimes : kMostGroups);
  const auto groups = few ? age_groups(sample) : runs_of<FishCell>(sample.cells, [&](const FishCell& cell) {
    return std::pair(cell.winters, std::floor((cell.winters + cell.time) / sample.oldest * kMostGroups));
  });
  std::vector<FishCell> shown;
  for (const auto group : groups) add_merged(shown, group, std::clamp<std::size_t>(kMostShown / groups.size(), 4, 80));
  return shown;
}

}  // namespace annuli::survey
