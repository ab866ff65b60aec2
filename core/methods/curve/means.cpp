#include "methods/curve/means.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/distributions.hpp"

namespace annuli::curve {

void add_pseudo_observations(const Record& mean, double sd, Errors errors, std::vector<Record>& records) {
  // Enough for a bootstrap to draw from, and so few that a row costs the same for any count.
  constexpr double kMostPseudoObservations = 32;
  if (mean.count == 1 || sd == 0) {
    records.push_back(mean);
    return;
  }
  const int points = static_cast<int>(std::min(mean.count, kMostPseudoObservations));
  const std::size_t first = records.size();
  Moments scores;
  for (int i = 0; i < points; ++i) {
    const double fish = std::floor(mean.count * (i + 1) / points) - std::floor(mean.count * i / points);
    records.push_back({mean.age, normal_quantile((i + 0.5) / points), fish});
    scores.add(records.back().length, fish);
  }
  const double unit = std::sqrt(scores.squares / (mean.count - 1));
  const double log_variance = std::log1p(std::pow(sd / mean.length, 2));
  for (Record& record : std::span(records).subspan(first)) {
    const double z = (record.length - scores.mean) / unit;
    record.length = errors == Errors::kLognormal
                        ? mean.length * std::exp(std::sqrt(log_variance) * z - log_variance / 2)
                        : mean.length + sd * z;
  }
}

}  // namespace annuli::curve
