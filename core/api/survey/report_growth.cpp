#include <algorithm>

#include "api/survey/intake.hpp"
#include "api/survey/report.hpp"
#include "methods/survey/bands.hpp"
#include "methods/survey/placement.hpp"
#include "numerics/distributions.hpp"

namespace annuli::survey {
namespace {

std::vector<Placement> placements_in(const Fitted& fit, std::span<const FishCell> cells) {
  int order = 24;
  for (const Resolution& block : fit.tuning.resolutions) order = std::max(order, std::min(block.fine_order, 40));
  return placements_of(fit.model, fit.peak(), cells, order);
}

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

void report_outliers(Result& result, const Fitted& fit, const Sample& rows, const CellSample& sample,
                     std::span<const FishCell> shown) {
  // Under the model, one sample in five hundred has a fish beyond this.
  const double limit = -normal_quantile(0.001 / sample.fish);
  const std::vector<Placement> placements = placements_in(fit, shown);
  std::vector<std::size_t> wild;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    if (std::abs(placements[i].residual) > limit) wild.push_back(i);
  }
  if (wild.empty()) return;
  const Severity severity = severity_of_outliers(wild.size(), sample.fish);
  std::stable_sort(wild.begin(), wild.end(), [&](std::size_t a, std::size_t b) {
    return std::abs(placements[a].residual) > std::abs(placements[b].residual);
  });
  wild.resize(std::min<std::size_t>(wild.size(), 4));

  const std::vector<double>& ages = rows.values("age");
  const std::vector<double>& lengths = rows.values("length");
  const std::vector<double> times = sample.timed ? times_of_capture(rows) : ages;
  std::vector<std::string> named;
  for (const std::size_t i : wild) {
    const double age = sample.timed ? shown[i].winters : shown[i].time;
    std::vector<std::uint32_t> lines;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (ages[row] == age && times[row] == shown[i].time && lengths[row] == shown[i].length) {
        lines.push_back(rows.lines[row]);
      }
    }
    named.push_back(show(shown[i].length) + " at age " + show(age) +
                    (lines.empty() ? "" : " (" + listed_lines(lines) + ")"));
  }
  result.warnings.push_back(
      {"outliers", severity,
       fit.subject() + "Some lengths lie further from the curve than chance allows, the furthest being " +
           listed(named) +
           ". They inflate sigma and can bend the curve. Check their lengths and ages, and leave out any "
           "that are mistakes."});
}

}  // namespace annuli::survey
