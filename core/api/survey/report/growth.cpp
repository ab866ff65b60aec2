#include <algorithm>

#include "api/survey/report.hpp"
#include "methods/survey/bands.hpp"

namespace annuli::survey {
namespace {

void report_fish(Result& result, const Fitted& fit, bool timed, std::span<const FishCell> cells) {
  const std::vector<Placement> placements = placements_in(fit, cells);
  Table& table = result.table("fish");
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const FishCell& cell = cells[i];
    const Placement& place = placements[i];
    const auto when = [](bool applies, double value) { return applies ? Cell(value) : Cell(); };
    const bool spawned = fit.model.kind.spawned;
    table.add({{"model", fit.model.kind.name},
               {"age", timed ? cell.winters : cell.time},
               {"time", when(timed, cell.time)},
               {"length", cell.length},
               {"count", cell.count},
               {"effectiveAge", place.effective_age},
               {"residual", place.residual},
               {"spawned", when(spawned, place.spawned)},
               {"spawnedSd", when(spawned, place.spawned_sd)},
               {"trueAge", when(spawned, cell.winters + cell.time - place.spawned)}});
  }
}

}  // namespace

std::vector<Placement> placements_in(const Fitted& fit, std::span<const FishCell> cells) {
  int order = 24;
  for (const Resolution& block : fit.tuning.resolutions) order = std::max(order, std::min(block.fine_order, 40));
  return placements_of(fit.model, fit.peak(), cells, order);
}

void report_growth(Result& result, const Fitted& fit, const CellSample& sample, std::span<const FishCell> shown,
                   double level) {
  const std::vector<Growth> draws = growth_in(fit.model, fit.draws, 2000);
  Table& curves = result.table("growthCurves");
  for (const CurvePoint& point : growth_band(draws, sample.oldest > 0 ? 1.05 * sample.oldest : 1, level)) {
    curves.add(fit.key() + Row{{"age", point.age},
                               {"length", point.length.mean},
                               {"lower", point.length.lower},
                               {"upper", point.length.upper},
                               {"predictiveLower", point.single_fish.lower},
                               {"predictiveUpper", point.single_fish.upper}});
  }
  report_fish(result, fit, sample.timed, shown);
  if (!fit.model.kind.seasonal) return;
  Table& season = result.table("season");
  for (const auto& [time, share] : season_band(fit.model.clock, draws, level)) {
    season.add(fit.key() + Row{{"time", time}, {"share", share.mean}, {"lower", share.lower}, {"upper", share.upper}});
  }
}

}  // namespace annuli::survey
