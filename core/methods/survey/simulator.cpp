#include "methods/survey/simulator.hpp"

#include <algorithm>

#include "numerics/random.hpp"

namespace annuli::survey {
namespace {

// A place in [0, size) from the step density whose running sums these are.
double draw_from(const std::vector<double>& sums, Random& random) {
  const auto step = std::lower_bound(sums.begin(), sums.end(), random.uniform() * sums.back());
  return static_cast<double>(step - sums.begin()) + random.uniform();
}

template <class Density>
std::vector<double> running_sums(int steps, Density density) {
  std::vector<double> sums(steps);
  for (int i = 0; i < steps; ++i) sums[i] = (i > 0 ? sums[i - 1] : 0) + density(i);
  return sums;
}

}  // namespace

std::vector<FishCell> simulate_fish(const Stock& stock, std::size_t fish, std::uint64_t seed) {
  constexpr int kSlices = 4096;
  const auto season = running_sums(kSlices, [&](int i) {
    return std::exp(log_spawning_density(stock.spawning, stock.spawning.earliest() + (i + 0.5) / kSlices));
  });
  const auto ages = running_sums(kOldestSimulated + 1, [&](int age) { return std::exp(-stock.mortality * age); });
  const Model model{kModels.back(), true, {SeasonalClock::kPiecewise, {kSimulatedKnot}}, stock.spawning};

  Random random(seed);
  std::vector<FishCell> caught;
  caught.reserve(fish);
  while (caught.size() < fish) {
    const double winters = std::floor(draw_from(ages, random));
    const double time =
        stock.surveys == Stock::kAllYear ? (random.below(365) + 0.5) / 365 : random.below(2) * kSimulatedKnot;
    const double spawned = stock.spawning.earliest() + draw_from(season, random) / kSlices;
    if (spawned >= stock.spawning.latest(winters, time)) continue;
    const double age = effective_age(model, stock.growth, winters, time, spawned);
    const double length = stock.growth.length_at(age) * std::exp(stock.growth.sigma * random.normal());
    const double step = stock.rounding;
    caught.push_back({winters, time, step > 0 ? step * std::max(std::round(length / step), 1.0) : length, 1});
  }
  return caught;
}

}  // namespace annuli::survey
