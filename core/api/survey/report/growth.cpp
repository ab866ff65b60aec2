#include <algorithm>

#include "api/survey/report.hpp"
#include "methods/survey/bands.hpp"

namespace annuli::survey {
namespace {

void report_fish(Result& result, const Fitted& fit, bool timed, std::span<const FishCell> cells) {
  const std::vector<CellFit> cell_fits = cell_fits_at_mode(fit, cells);
  Table& table = result.table("fish");
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const FishCell& cell = cells[i];
    const CellFit& cell_fit = cell_fits[i];
    const auto when = [](bool applies, double value) { return applies ? Cell(value) : Cell(); };
    const bool spawned = fit.model.kind.spawned;
    table.add({{"model", fit.model.kind.name},
               {"age", timed ? cell.winters : cell.time},
               {"time", when(timed, cell.time)},
               {"length", cell.length},
               {"count", cell.count},
               {"effectiveAge", cell_fit.effective_age},
               {"residual", cell_fit.residual},
               {"spawned", when(spawned, cell_fit.spawned)},
               {"spawnedSd", when(spawned, cell_fit.spawned_sd)},
               {"trueAge", when(spawned, cell.winters + cell.time - cell_fit.spawned)}});
  }
}

}  // namespace

std::vector<CellFit> cell_fits_at_mode(const Fitted& fit, std::span<const FishCell> cells) {
  // Of the spawning rule: that which WAIC needed, within limits. A residual in the tail needs more nodes than the
  // likelihood does, and every cell shown pays for them.
  constexpr int kLeastOrder = 24;
  constexpr int kMostOrder = 40;
  int order = kLeastOrder;
  for (const QuadratureOrders& block : fit.setup.orders)
    order = std::max(order, std::min(block.fine_order, kMostOrder));
  return cell_fits_of(fit.model, fit.growth_at_mode(), cells, order);
}

void report_growth(Result& result, const Fitted& fit, const CellSample& sample, std::span<const FishCell> shown,
                   double level) {
  constexpr std::size_t kBandDraws = 2000;  // More would not change a plot.
  constexpr double kAgeMargin = 1.05;       // The curve runs a little past the oldest fish.
  const std::vector<Growth> draws = growth_in(fit.model, fit.draws, kBandDraws);
  Table& curves = result.table("growthCurves");
  for (const CurvePoint& point : growth_band(draws, sample.oldest > 0 ? kAgeMargin * sample.oldest : 1, level)) {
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
