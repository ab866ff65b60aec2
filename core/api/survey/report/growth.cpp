#include <algorithm>

#include "api/survey/report.hpp"
#include "methods/survey/bands.hpp"
#include "methods/survey/replica.hpp"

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
  for (const CurvePoint& point :
       growth_band(fit.model, draws, sample.oldest > 0 ? kAgeMargin * sample.oldest : 1, level)) {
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

double report_replica(Result& result, const Fitted& fit, const CellSample& sample, std::uint64_t seed) {
  // The chains have later streams, and the simulator the first.
  Random random(seed, 1);
  const CellSample replica = replica_of(sample, fit.model, fit.growth_at_mode(), random);
  const std::vector<FishCell> cells = cells_to_show(replica);
  const std::vector<CellFit> cell_fits = cell_fits_at_mode(fit, cells);
  Table& table = result.table("simulatedFish");
  for (std::size_t i = 0; i < cells.size(); ++i) {
    table.add({{"model", fit.model.kind.name},
               {"age", sample.timed ? cells[i].winters : cells[i].time},
               {"time", sample.timed ? Cell(cells[i].time) : Cell()},
               {"length", cells[i].length},
               {"count", cells[i].count},
               {"residual", cell_fits[i].residual}});
  }
  return replica.fish;
}

}  // namespace annuli::survey
