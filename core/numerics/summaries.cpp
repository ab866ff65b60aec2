#include "numerics/summaries.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>

namespace annuli {

double mean_of(std::span<const double> values) {
  return values.empty() ? NAN : std::accumulate(values.begin(), values.end(), 0.0) / values.size();
}

double sd_of(std::span<const double> values) {
  if (values.size() < 2) return NAN;
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / (values.size() - 1.0));
}

double order_statistic(std::span<double> values, std::size_t rank) {
  // Far out in a tail, a small heap rejects most values with one comparison, and is quicker than quickselect.
  const std::size_t tail = values.size() / 16;
  if (rank < tail) {
    std::partial_sort(values.begin(), values.begin() + rank + 1, values.end());
  } else if (values.size() - rank <= tail) {
    std::partial_sort(values.rbegin(), values.rend() - rank, values.rend(), std::greater());
  } else {
    std::nth_element(values.begin(), values.begin() + rank, values.end());
  }
  return values[rank];
}

double quantile(std::span<double> values, double probability) {
  if (values.empty()) return NAN;
  const double position = probability * (values.size() - 1.0);
  const auto rank = static_cast<std::size_t>(position);
  const double below = order_statistic(values, rank);
  const double share = position - rank;
  if (share == 0 || std::isinf(below)) return below;
  return below + share * (*std::min_element(values.begin() + rank + 1, values.end()) - below);
}

std::vector<double> evenly_spaced(double from, double to, int count) {
  std::vector<double> values(count, to);
  for (int i = 0; i + 1 < count; ++i) values[i] = from + (to - from) * i / (count - 1);
  return values;
}

std::vector<std::size_t> thinned(std::size_t count, std::size_t most) {
  std::vector<std::size_t> kept(std::min(count, most));
  for (std::size_t i = 0; i < kept.size(); ++i) kept[i] = static_cast<std::uint64_t>(i) * count / kept.size();
  return kept;
}

}  // namespace annuli
