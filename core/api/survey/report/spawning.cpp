#include <algorithm>

#include "api/survey/report.hpp"
#include "methods/survey/birthday.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {

void report_spawning(Result& result, Spawning spawning) {
  result.statistics =
      result.statistics + Row{{"mu", spawning.mu}, {"tau", spawning.tau}, {"weeks", weeks_of(spawning.tau)}};
  const double mass = spawning_mass(spawning, 0, 1);
  Table& table = result.table("spawning");
  for (const double time : evenly_spaced(0, 1, spawning.tau > 100 ? 731 : 147)) {
    table.add({{"time", time}, {"density", std::exp(log_spawning_density(spawning, time)) / mass}});
  }
}

void report_birthdays(Result& result, const Fitted& fit, std::span<const FishCell> fish, double level) {
  const std::vector<Growth> draws = growth_in(fit.model, fit.draws, 250);
  std::vector<Birthday> birthdays;
  for (const FishCell& cell : fish) {
    const Birthday& birthday = birthdays.emplace_back(birthday_of(fit.model, cell, fit.peak(), draws));
    const Row key = fit.key() + Row{{"fish", birthdays.size()}};
    const Row caught = key + Row{{"age", cell.winters}, {"time", cell.time}, {"length", cell.length}};
    result.table("chosenFish")
        .add(caught + Row{{"name", "spawned"}} + columns_of(spawning_time(birthday, level).estimate()));
    result.table("chosenFish")
        .add(caught + Row{{"name", "trueAge"}} + columns_of(true_age(birthday, level).estimate()));

    Table& densities = result.table("spawningTimes");
    const std::vector<double>& edges = birthday.edges;
    for (std::size_t i = 1; i < edges.size(); ++i) {
      const double time = (edges[i - 1] + edges[i]) / 2;
      densities.add(key + Row{{"time", time},
                              {"trueAge", cell.winters + cell.time - time},
                              {"density", (birthday.before[i] - birthday.before[i - 1]) / (edges[i] - edges[i - 1])}});
    }
  }
  for (std::size_t second = 1; second < fish.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      const double gap = true_age(birthdays[first], level).mean - true_age(birthdays[second], level).mean;
      result.table("olderFish")
          .add(fit.key() + Row{{"first", first + 1},
                               {"second", second + 1},
                               {"firstIsOlder", chance_older(birthdays[first], birthdays[second])},
                               {"ageDifference", gap}});
    }
  }
}

}  // namespace annuli::survey
