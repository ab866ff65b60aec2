#include "methods/survey/simulator.hpp"

#include "data/simulated.hpp"

namespace annuli::survey {

std::vector<FishCell> simulate_fish(const Stock& stock, std::size_t fish, std::uint64_t seed) {
  // The spawning season is taken as a step density with this many steps.
  constexpr int kSlices = 4096;
  std::vector<double> densities(kSlices);
  for (int i = 0; i < kSlices; ++i)
    densities[i] = std::exp(log_spawning_density(stock.spawning, stock.spawning.earliest() + (i + 0.5) / kSlices));
  const Categorical season(densities);
  const Categorical ages(survivors(kOldestSimulated + 1, stock.mortality));
  const Model model = stock.model();

  Random random(seed);
  // A step of the density, and a uniform place within it.
  const auto draw_from = [&](const Categorical& steps) {
    const double step = steps.draw(random);
    return step + random.uniform();
  };
  std::vector<FishCell> caught;
  caught.reserve(fish);
  while (caught.size() < fish) {
    const double winters = std::floor(draw_from(ages));
    const double time =
        stock.surveys == Stock::kAllYear ? (random.below(365) + 0.5) / 365 : random.below(2) * kSimulatedKnot;
    const double spawned = stock.spawning.earliest() + draw_from(season) / kSlices;
    if (spawned >= stock.spawning.latest(winters, time)) continue;
    const double age = effective_age(model, stock.growth, winters, time, spawned);
    const double length = model.length_at(stock.growth, age) * std::exp(stock.growth.sigma * random.normal());

    caught.push_back({winters, time, recorded_length(length, stock.rounding), 1});
  }
  return caught;
}

}  // namespace annuli::survey
