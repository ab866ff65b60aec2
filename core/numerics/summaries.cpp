#include "numerics/summaries.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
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

double quantile_of_sorted(std::span<const double> sorted, double probability) {
  if (sorted.empty()) return NAN;
  const double position = probability * (sorted.size() - 1.0);
  const auto below = static_cast<std::size_t>(position);
  const double share = position - below;
  if (share == 0 || sorted[below] == sorted[below + 1]) return sorted[below];
  return (1 - share) * sorted[below] + share * sorted[below + 1];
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

std::vector<double> akaike_weights(std::span<const double> criteria) {
  double least = std::numeric_limits<double>::infinity();
  for (const double criterion : criteria) {
    if (std::isfinite(criterion)) least = std::min(least, criterion);
  }
  std::vector<double> weights;
  for (const double criterion : criteria) {
    weights.push_back(std::isfinite(criterion) ? std::exp((least - criterion) / 2) : 0);
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight = total > 0 ? weight / total : 0;
  return weights;
}

}  // namespace annuli
