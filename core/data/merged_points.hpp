// Thins the points of a scatter plot, keeping their total count and every isolated one.
#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <unordered_map>
#include <vector>

namespace annuli {

// More would slow a plot, and show nothing more.
inline constexpr std::size_t kMostPlottedPoints = 3000;

// A square of a grid. There are at most 200 along each axis.
inline std::uint64_t square_key(std::uint64_t group, std::uint64_t column, std::uint64_t row) {
  return (group << 20) + (column << 10) + row;
}

// Merges the points within each square, on the finest grid that leaves at most `most`. `key_of(point, squares)` gives
// a point's square_key(). A Point has a `count`, by which its `fields` are averaged.
template <class Point, class KeyOf>
std::vector<Point> merged_on_grid(std::vector<Point> points, std::size_t most,
                                  std::initializer_list<double Point::*> fields, KeyOf key_of) {
  constexpr int kFinestGrid = 200;
  constexpr int kCoarsestGrid = 8;
  // A band of points fills several squares in each column, so a finer grid than this would leave too many.
  const int finest = static_cast<int>(std::min<std::size_t>(kFinestGrid, most / 3));
  for (int squares = finest; points.size() > most && squares > kCoarsestGrid; squares = squares * 3 / 4) {
    std::unordered_map<std::uint64_t, std::size_t> index_of_square;
    std::vector<Point> fewer;
    for (const Point& point : points) {
      const auto [entry, added] = index_of_square.try_emplace(key_of(point, squares), fewer.size());
      if (added) {
        fewer.push_back(point);
        continue;
      }
      Point& into = fewer[entry->second];
      into.count += point.count;
      for (const auto field : fields) into.*field += (point.*field - into.*field) * point.count / into.count;
    }
    points = std::move(fewer);
  }
  return points;
}

}  // namespace annuli
