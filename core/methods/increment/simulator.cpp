#include "methods/increment/simulator.hpp"

#include <numbers>

#include "data/simulated.hpp"
#include "growth/von_bertalanffy.hpp"
#include "methods/increment/cells.hpp"

namespace annuli::increment {

Tags simulate_tags(const Tagging& tagging) {
  constexpr double kLengthStep = 0.1;
  constexpr double kTimeStep = 0.001;
  constexpr int kYearsOfTagging = 3;
  // The gamma distribution of the times at liberty has this shape.
  constexpr double kLibertyShape = 2;
  Random random(tagging.seed);
  const bool own_asymptotes = tagging.process == Tagging::kAsymptotes;
  const auto next_asymptote = [&] {
    return tagging.asymptote * (own_asymptotes ? 1 + tagging.cv * random.normal() : 1);
  };
  const auto measured = [&](double length) {
    return recorded_length(length + tagging.sigma * random.normal(), kLengthStep);
  };
  const auto next_age = [&] { return tagging.release_age * std::exp(tagging.sd_log_age * random.normal()); };

  Tags tags;
  for (int i = 0; i < tagging.fish; ++i) {
    const double asymptote = next_asymptote();
    const double length = length_after(asymptote, tagging.rate, 0.0, next_age());
    TagPair& pair = tags.pairs.emplace_back();
    pair.date = recorded_length(kFirstSimulatedYear + kYearsOfTagging * random.uniform(), kTimeStep);
    pair.liberty = recorded_length(random.gamma(kLibertyShape, tagging.liberty / kLibertyShape), kTimeStep);
    if (own_asymptotes) {
      pair.release = measured(length);
      pair.recapture = measured(length_after(asymptote, tagging.rate, length, pair.liberty));
      continue;
    }
    pair.release = recorded_length(length, kLengthStep);
    const auto [sine, cosine] = season_of(pair);
    const double angle = 2 * std::numbers::pi * tagging.phase;
    const double time = pair.liberty + tagging.amplitude * (std::cos(angle) * sine + std::sin(angle) * cosine);
    const double growth = length_after(asymptote, tagging.rate, pair.release, time) - pair.release;
    pair.recapture = measured(pair.release + growth * (1 + tagging.nu * random.normal()) + tagging.bias);
  }

  const auto [least, most] =
      std::minmax_element(tags.pairs.begin(), tags.pairs.end(),
                          [](const TagPair& a, const TagPair& b) { return a.increment() < b.increment(); });
  const double from = least->increment();
  const double range = most->increment() - from;
  for (TagPair& pair : tags.pairs) {
    if (!own_asymptotes && random.uniform() < tagging.outliers)
      pair.recapture = recorded_length(pair.release + from + range * random.uniform(), kLengthStep);
  }
  // The aged fish span the ages of the tagged ones, and more.
  const double oldest = 2 * (tagging.release_age + tagging.liberty);
  for (int i = 0; i < tagging.aged; ++i) {
    const double age =
        recorded_length(std::max(tagging.t0, 0.0) + oldest * (0.05 + 0.95 * random.uniform()), kLengthStep);
    tags.aged.push_back({{}, age, measured(von_bertalanffy(next_asymptote(), tagging.rate, tagging.t0, age))});
  }
  return tags;
}

}  // namespace annuli::increment
