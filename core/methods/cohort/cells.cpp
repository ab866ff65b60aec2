#include "methods/cohort/cells.hpp"

#include <cmath>
#include <utility>

#include "growth/von_bertalanffy.hpp"

namespace annuli::cohort {
namespace {

FittedCell sampled(const Grid& grid, int cell, const State& state, const std::optional<CellErrors>& errors) {
  const double precision =
      errors ? 1 / variance_of_mean(*errors, grid, cell, state.variance) : effective_fish(grid, cell) / state.variance;
  return {grid.unit * state.mean, grid.unit * grid.unit * state.variance, Basis::kSampled,
          (grid.cells[cell].lengths.mean - state.mean) * std::sqrt(precision)};
}

// One step along the cohort, forward or back, under this asymptote.
FittedCell stepped(const FittedCell& from, const Estimates& estimates, const Pair& asymptote, Basis direction) {
  const double k = estimates.k.estimate.value;
  const double years = direction == Basis::kProjected ? 1 : -1;
  const double long_run = std::pow(long_run_spread(estimates, asymptote), 2);
  const double mean = length_after(asymptote.mean.estimate.value, k, from.mean, years);
  const double retention = std::exp(-k * years);
  const double variance = long_run + retention * retention * (from.variance - long_run);
  if (!(mean > 0)) return {};
  const bool common = from.basis == Basis::kCommon || asymptote.mean.status == Status::kCommon;
  return {mean, variance > 0 ? variance : kNone, common ? Basis::kCommon : direction};
}

}  // namespace

std::vector<FittedCell> fitted_cells(const Model& model, const Estimates& estimates, const Options& options,
                                     const std::optional<CellErrors>& errors) {
  // Back-calculation stops where the error passes a fifth of the length.
  constexpr int kLeastLengthInErrors = 5;
  const Grid& grid = *model.grid;
  const std::vector<State> states = states_of(model, model.values);
  std::vector<FittedCell> cells(grid.size());
  for (const Cohort& cohort : grid.cohorts) {
    const int first = first_sampled(grid, cohort);
    if (first == cohort.cells) continue;
    for (int step = first; step < cohort.cells; ++step) {
      const int cell = cohort.cell(step);
      if (grid.cells[cell].fish > 0) {
        cells[cell] = sampled(grid, cell, states[cell], errors);
        continue;
      }
      const int left = cohort.cell(step - 1);
      const int in_class = estimates.form.classes > 1 ? class_of(options, grid.age(left), cells[left].mean) : 0;
      const Pair& asymptote = estimates.asymptote(in_class, grid.year_index(left));
      cells[cell] = stepped(cells[left], estimates, asymptote, Basis::kProjected);
      if (!model.shrink && cells[cell].mean < cells[left].mean) cells[cell].mean = cells[left].mean;
    }
    // Each step back multiplies the error by exp(K).
    double error = std::sqrt(cells[cohort.cell(first)].variance / fish_in(grid, cohort));
    for (int step = first - 1; step >= 0; --step) {
      const int cell = cohort.cell(step);
      const FittedCell& next = cells[cohort.cell(step + 1)];
      const Pair& asymptote = estimates.asymptote(model.classes[cell], grid.year_index(cell));
      FittedCell back = stepped(next, estimates, asymptote, Basis::kBackCalculated);
      if (!model.shrink && back.mean > next.mean) back.mean = next.mean;
      error /= model.retention();
      if (!(error < back.mean / kLeastLengthInErrors)) break;
      cells[cell] = back;
    }
  }
  return cells;
}

// A cell with a few like lengths, or none, lets the likelihood take its variance to the floor or close to it.
std::vector<ImpossibleCell> withhold_impossible(const Grid& grid, std::vector<FittedCell>& cells) {
  constexpr double kFishToShowSpread = 10;
  // A variance on the floor may differ from it by the optimiser's tolerance.
  constexpr double kOnFloor = 1.001;
  const std::vector<Typical> typical = typical_by_age(grid);
  std::vector<ImpossibleCell> impossible;
  for (int index = 0; index < grid.size(); ++index) {
    FittedCell& cell = cells[index];
    if (cell.mean <= 0) impossible.push_back({index, true, std::exchange(cell.mean, kNone)});
    const double floor = kLeastShareOfVariance * grid.unit * grid.unit * typical[grid.age_index(index)].variance;
    const bool is_observed = grid.cells[index].fish >= kFishToShowSpread && grid.cells[index].has_spread();
    if (!is_observed && cell.variance < kOnFloor * floor) {
      impossible.push_back({index, false, std::sqrt(std::exchange(cell.variance, kNone))});
    }
  }
  return impossible;
}

void add_common_starts(const Grid& grid, const std::vector<FittedCell>& cells, Estimates& estimates) {
  for (std::size_t index = 0; index < grid.cohorts.size(); ++index) {
    const FittedCell& cell = cells[grid.cohorts[index].start];
    if (cell.basis != Basis::kCommon) continue;
    Pair& start = estimates.starts[index];
    if (start.mean.status == Status::kUnknown) start.mean = {{cell.mean}, Status::kCommon};
    if (start.variance.status == Status::kUnknown && cell.variance > 0)
      start.variance = {{cell.variance}, Status::kCommon};
  }
}

}  // namespace annuli::cohort
