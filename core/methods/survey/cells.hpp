// The sample as cells: the fish of one age, time of capture and length.
#pragma once

#include <span>
#include <vector>

namespace annuli::survey {

// With no more times of capture than this, each is a survey of its own.
inline constexpr std::size_t kFewTimes = 6;

// Without times of capture, `winters` is 0 and `time` is the age as recorded, which need not be whole.
struct FishCell {
  double winters;
  double time;
  double length;
  double count;
};

struct CellSample {
  bool timed = false;
  std::vector<FishCell> cells;  // Distinct, in rising order of winters, time and length.
  std::vector<double> times;    // Distinct, rising.
  double fish = 0;
  double longest = 0;
  double mean_length = 0;
  double mean_age = 0;
  double oldest = 0;  // In winters + time.
};

// Needs at least one row, and positive lengths.
CellSample cell_sample(std::vector<FishCell> rows, bool timed);

// The runs of neighbouring items for which `key` is the same.
template <class Item, class Key>
std::vector<std::span<const Item>> runs_of(std::span<const Item> items, Key key) {
  std::vector<std::span<const Item>> runs;
  for (std::size_t first = 0, end = 1; first < items.size(); first = end++) {
    while (end < items.size() && key(items[end]) == key(items[first])) ++end;
    runs.push_back(items.subspan(first, end - first));
  }
  return runs;
}

// The cells of each age and time of capture.
std::vector<std::span<const FishCell>> age_groups(const CellSample& sample);

// The cells themselves if a plot can hold them; otherwise about that many, each the mean of some neighbours.
std::vector<FishCell> cells_to_show(const CellSample& sample);

}  // namespace annuli::survey
