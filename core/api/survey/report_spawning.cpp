#include <algorithm>

#include "api/survey/report.hpp"
#include "methods/survey/birthday.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

// The time by which a tenth of the fish of age 0 had been caught; 1 when there are none.
double early_catch(const CellSample& sample) {
  double young = 0;
  for (const FishCell& cell : sample.cells) young += cell.winters == 0 ? cell.count : 0;
  double caught = 0;
  for (const FishCell& cell : sample.cells) {
    caught += cell.count;
    if (sample.timed && young > 0 && caught >= young / 10) return cell.time;
  }
  return 1;
}

}  // namespace

void report_spawning(Result& result, Spawning spawning, const CellSample& sample) {
  result.statistics =
      result.statistics + Row{{"mu", spawning.mu}, {"tau", spawning.tau}, {"weeks", weeks_of(spawning.tau)}};
  const double mass = spawning_mass(spawning, 0, 1);
  Table& table = result.table("spawning");
  for (const double time : evenly_spaced(0, 1, spawning.tau > 100 ? 731 : 147)) {
    table.add({{"time", time}, {"density", std::exp(log_spawning_density(spawning, time)) / mass}});
  }
  const double early = early_catch(sample);
  if (early < 1 && spawning_mass(spawning, spawning.earliest(), spawning.latest(0, early)) < 0.005 * mass) {
    result.warnings.push_back(
        {"caught-before-spawning", Severity::kCaution,
         "Some fish of age 0 were caught " + show(early, 2) +
             " of the way through the year, when by this spawning season almost none have been spawned. Models IV and "
             "V then misjudge their ages. Check the season, and that age counts each 1 January."});
  }
}

void report_year_class(Result& result, Spawning spawning, std::span<const Fitted> fits) {
  // 1 January is then among the weeks that hold 95 % of the spawning.
  constexpr double kNoticeableShare = 0.025;
  constexpr double kSeriousShare = 0.1;
  const bool is_used = std::any_of(fits.begin(), fits.end(), [](const Fitted& fit) { return fit.model.kind.spawned; });
  if (!is_used || spawning.year_class == YearClass::kSeason || spawning.tau == 0) return;
  const double share = share_across_new_year(spawning);
  if (share < kNoticeableShare) return;
  result.warnings.push_back(
      {"season-spans-new-year",
       share > kSeriousShare ? Severity::kSerious : Severity::kCaution,
       "The spawning season spans 1 January, with " + show(100 * share, 2) + " % of it " +
           (spawning.mu < 0.5 ? "before" : "after") +
           ". Models IV and V count year classes by the calendar, so they take those fish as a year " +
           (spawning.mu < 0.5 ? "younger" : "older") +
           " than the rest of their season, which biases K and Linf. Age readers give one season's fish one age.",
       {"Count a season as one year class", {{"spawning.yearClass", std::string("season")}}}});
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
