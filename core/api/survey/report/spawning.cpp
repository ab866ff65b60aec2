
#include "api/survey/report.hpp"
#include "methods/survey/spawning_time.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {

void report_spawning(Result& result, Spawning spawning) {
  result.statistics =
      result.statistics + Row{{"mu", spawning.mu}, {"tau", spawning.tau}, {"weeks", weeks_of(spawning.tau)}};
  const double mass = spawning_mass(spawning, 0, 1);
  // A point every half day for a season under about three weeks, and otherwise every two and a half days.
  constexpr double kShortSeasonTau = 100;
  constexpr int kFinePoints = 731;
  constexpr int kCoarsePoints = 147;
  Table& table = result.table("spawning");
  for (const double time : evenly_spaced(0, 1, spawning.tau > kShortSeasonTau ? kFinePoints : kCoarsePoints)) {
    table.add({{"time", time}, {"density", std::exp(log_spawning_density(spawning, time)) / mass}});
  }
}

void report_spawning_times(Result& result, const Fitted& fit, std::span<const FishCell> fish, double level) {
  constexpr std::size_t kSpawningDraws = 250;  // Each gives a whole density, so few are needed.
  const std::vector<Growth> draws = growth_in(fit.model, fit.draws, kSpawningDraws);
  std::vector<SpawningPosterior> posteriors;
  for (const FishCell& cell : fish) {
    const SpawningPosterior& posterior =
        posteriors.emplace_back(spawning_posterior(fit.model, cell, fit.growth_at_mode(), draws));
    const Row key = fit.key() + Row{{"fish", posteriors.size()}};
    const Row caught = key + Row{{"age", cell.winters}, {"time", cell.time}, {"length", cell.length}};
    result.table("chosenFish")
        .add(caught + Row{{"name", "spawned"}} + columns_of(spawning_time(posterior, level).estimate()));
    result.table("chosenFish")
        .add(caught + Row{{"name", "trueAge"}} + columns_of(true_age(posterior, level).estimate()));

    Table& densities = result.table("spawningTimes");
    const std::vector<double>& edges = posterior.edges;
    for (std::size_t i = 1; i < edges.size(); ++i) {
      const double time = (edges[i - 1] + edges[i]) / 2;
      densities.add(key + Row{{"time", time},
                              {"trueAge", cell.winters + cell.time - time},
                              {"density", (posterior.cdf[i] - posterior.cdf[i - 1]) / (edges[i] - edges[i - 1])}});
    }
  }
  for (std::size_t second = 1; second < fish.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      const double gap = true_age(posteriors[first], level).mean - true_age(posteriors[second], level).mean;
      result.table("olderFish")
          .add(fit.key() + Row{{"first", first + 1},
                               {"second", second + 1},
                               {"firstIsOlder", chance_older(posteriors[first], posteriors[second])},
                               {"ageDifference", gap}});
    }
  }
}

}  // namespace annuli::survey
