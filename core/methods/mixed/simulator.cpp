#include "methods/mixed/simulator.hpp"

#include "data/simulated.hpp"

namespace annuli::mixed {

std::array<double, 3> Stock::parameters_at(double typical_asymptote, const std::array<double, 3>& z) const {
  const double shared = correlation * z[0] + std::sqrt(1 - correlation * correlation) * z[1];
  return {typical_asymptote * std::exp(deviations[kLinf] * z[0]), rate * std::exp(deviations[kRate] * shared),
          location + deviations[kLocation] * z[2]};
}

std::vector<SimulatedCapture> simulate_captures(const Stock& stock) {
  std::vector<SimulatedCapture> captures;
  Random random(stock.seed);
  std::vector<double> errors(stock.oldest);
  std::vector<std::array<double, 2>> chances(stock.oldest);
  for (std::uint32_t fish = 0; fish < stock.fish; ++fish) {
    // Every fish draws as many numbers whatever its fate, so a change of one setting leaves the same fish.
    const std::array<double, 3> z{random.normal(), random.normal(), random.normal()};
    const double tagging = random.uniform();
    for (double& error : errors) error = random.normal();
    for (auto& pair : chances) pair = {random.uniform(), random.uniform()};

    const int group = static_cast<int>(fish % stock.groups);
    const auto [asymptote, rate, location] = stock.parameters_at(stock.asymptote_of(group), z);
    // Half of the fish are tagged at age 1, a quarter at age 2, and so on.
    const int first = std::min(stock.oldest, 1 + static_cast<int>(-std::log2(tagging)));
    for (int age = first; age <= stock.oldest; ++age) {
      if (age > first && chances[age - 1][0] > stock.survival) break;
      if (age > first && chances[age - 1][1] > stock.recapture) continue;
      const double length = asymptote * stock.share(rate * (age - location)) + stock.sigma * errors[age - 1];
      captures.push_back({fish, group, age, recorded_length(length)});
    }
  }
  return captures;
}

}  // namespace annuli::mixed
