#include "methods/cohort/likelihood.hpp"

#include <cmath>
#include <numbers>

namespace annuli::cohort {
namespace {

// Derivatives by a cell's mean m and variance v.
struct Slope {
  double m = 0;
  double v = 0;
};
struct Block {
  double mm = 0;
  double mv = 0;
  double vv = 0;
};

double squares_about(const Moments& lengths, double mean) {
  return lengths.squares + lengths.weight * (mean - lengths.mean) * (mean - lengths.mean);
}

double overshoot(const Fence& fence, const std::vector<State>& states) {
  return std::max(0.0, fence.side * (states[fence.cell].mean - fence.limit) + fence.shift);
}

double loss_of_cells(const Grid& grid, const std::vector<State>& states) {
  double twice = 0;
  for (int i = 0; i < grid.size(); ++i) {
    if (grid.cells[i].fish == 0) continue;
    const Moments& lengths = grid.cells[i].lengths;
    twice +=
        lengths.weight * std::log(states[i].variance) + squares_about(lengths, states[i].mean) / states[i].variance;
  }
  return twice / 2;
}

// By cell: the derivatives of the loss by its m and v, through its own fish and all the later ones of its cohort.
std::vector<Slope> adjoints_of(const Model& model, const std::vector<State>& states) {
  const Grid& grid = *model.grid;
  std::vector<Slope> adjoints(grid.size());
  for (int i = 0; i < grid.size(); ++i) {
    if (grid.cells[i].fish == 0) continue;
    const Moments& lengths = grid.cells[i].lengths;
    const double v = states[i].variance;
    adjoints[i] = {lengths.weight * (states[i].mean - lengths.mean) / v,
                   (lengths.weight - squares_about(lengths, states[i].mean) / v) / (2 * v)};
  }
  for (const Fence& fence : model.fences) {
    adjoints[fence.cell].m += model.stiffness * fence.side * overshoot(fence, states);
  }
  for (const Cohort& cohort : grid.cohorts) {
    for (int step = cohort.cells - 1; step > 0; --step) {
      const int cell = cohort.cell(step);
      adjoints[cohort.cell(step - 1)].m += states[cell].mean_by_previous * adjoints[cell].m;
      adjoints[cohort.cell(step - 1)].v += model.retention() * model.retention() * adjoints[cell].v;
    }
  }
  return adjoints;
}

// A fish at distance d from the mean has the scores d / v and (d^2 - v) / (2 v^2). Their products over a handful of
// fish run far too small, so such a cell takes their expectation.
Block score_products(const Observed& cell, const State& state) {
  const double v = state.variance;
  std::array<double, 5> sums = cell.powers;
  if (cell.fish < 10) return {sums[0] / v, 0, sums[0] / (2 * v * v)};
  // Moves the sums of powers from the observed mean to the fitted one, by Pascal's rule.
  for (int from = 1; from <= 4; ++from) {
    for (int k = 4; k >= from; --k) sums[k] += (cell.lengths.mean - state.mean) * sums[k - 1];
  }
  return {sums[2] / (v * v), (sums[3] / v - sums[1]) / (2 * v * v),
          (sums[4] / (v * v) - 2 * sums[2] / v + sums[0]) / (4 * v * v)};
}

Block block_of(const Observed& cell, const State& state, Curvature kind) {
  if (cell.fish == 0) return {};
  if (kind == Curvature::kScores) return score_products(cell, state);
  const double weight = cell.lengths.weight;
  const double v = state.variance;
  if (kind != Curvature::kObserved) return {weight / v, 0, weight / (2 * v * v)};
  return {weight / v, weight * (cell.lengths.mean - state.mean) / (v * v),
          (squares_about(cell.lengths, state.mean) / v - weight / 2) / (v * v)};
}

Skyline empty_matrix(const Model& model) {
  std::vector<int> first(model.layout.size);
  for (int i = 0; i < model.layout.retention(); ++i) first[i] = i - i % 2;
  for (std::size_t index = 0; index < model.grid->cohorts.size(); ++index) {
    for (int step = 1; step < model.grid->cohorts[index].cells; ++step) {
      const int source = model.source(index, step);
      first[source] = first[source + 1] = std::min(first[source], model.source(index, 0));
    }
  }
  return Skyline(std::move(first));
}

// The growth z = g - (1 - r) m passes through a rounded corner, which adds weight * (grad z)(grad z)'.
void add_corner(Skyline& matrix, const Model& model, const std::vector<State>& states, int index, int step,
                double weight) {
  const Cohort& cohort = model.grid->cohorts[index];
  const State& before = states[cohort.cell(step - 1)];
  double factor = model.retention() - 1;
  std::vector<std::pair<int, double>> slopes{
      {model.source(index, step), 1}, {model.layout.retention(), before.mean + factor * before.mean_by_retention}};
  for (int earlier = step - 1; earlier >= 0; --earlier) {
    const State& state = states[cohort.cell(earlier)];
    slopes.emplace_back(model.source(index, earlier), factor * state.mean_by_source);
    factor *= state.mean_by_previous;
  }
  for (const auto& [row, by_row] : slopes) {
    for (const auto& [column, by_column] : slopes) {
      if (column <= row) matrix.at(row, column) += weight * by_row * by_column;
    }
  }
}

// `adjoints` is empty unless the second derivatives of m and v themselves count.
void add_cohort(Skyline& matrix, const Model& model, const std::vector<State>& states, const std::vector<Block>& blocks,
                const std::vector<Slope>& adjoints, int index) {
  const Cohort& cohort = model.grid->cohorts[index];
  const double r = model.retention();
  const int last = model.layout.retention();
  std::vector<int> sources(cohort.cells);
  for (int step = 0; step < cohort.cells; ++step) sources[step] = model.source(index, step);
  // Two steps may share their parameters, and then the entry is on the diagonal and counts twice.
  const auto add = [&](int one, int other, double value) { matrix.at(one, other) += one == other ? 2 * value : value; };

  Block later;  // The curvature in this cell's m and v, from it and all later cells.
  Slope mixed;  // Likewise, the mixed derivatives with r.
  for (int step = cohort.cells - 1; step >= 0; --step) {
    const int cell = cohort.cell(step);
    const State& state = states[cell];
    const Block& own = blocks[cell];
    const Slope by_r{own.mm * state.mean_by_retention + own.mv * state.variance_by_retention,
                     own.mv * state.mean_by_retention + own.vv * state.variance_by_retention};
    later = {later.mm + own.mm, later.mv + own.mv, later.vv + own.vv};
    mixed = {mixed.m + by_r.m, mixed.v + by_r.v};

    const int source = sources[step];
    const double open = state.mean_by_source;
    matrix.at(last, last) += by_r.m * state.mean_by_retention + by_r.v * state.variance_by_retention;
    matrix.at(last, source) += open * mixed.m;
    matrix.at(last, source + 1) += mixed.v;
    matrix.at(source, source) += open * open * later.mm;
    matrix.at(source + 1, source) += open * later.mv;
    matrix.at(source + 1, source + 1) += later.vv;
    Slope reach{state.mean_by_previous, r * r};
    for (int earlier = step - 1; earlier >= 0 && later.mm != 0; --earlier) {
      const State& there = states[cohort.cell(earlier)];
      add(source, sources[earlier], open * later.mm * reach.m * there.mean_by_source);
      add(source + 1, sources[earlier], later.mv * reach.m * there.mean_by_source);
      add(source, sources[earlier] + 1, open * later.mv * reach.v);
      add(source + 1, sources[earlier] + 1, later.vv * reach.v);
      reach = {reach.m * there.mean_by_previous, reach.v * r * r};
    }

    const double kept = state.mean_by_previous;
    later = {later.mm * kept * kept, later.mv * kept * r * r, later.vv * r * r * r * r};
    mixed = {mixed.m * kept, mixed.v * r * r};
    if (adjoints.empty() || step == 0) continue;
    const State& before = states[cohort.cell(step - 1)];
    mixed = {mixed.m + adjoints[cell].m * open, mixed.v + adjoints[cell].v * 2 * r};
    matrix.at(last, last) += 2 * adjoints[cell].m * open * before.mean_by_retention +
                             adjoints[cell].v * (4 * r * before.variance_by_retention + 2 * before.variance);
  }
}

}  // namespace

double loss_of(const Model& model, const std::vector<State>& states) {
  double squares = 0;
  for (const Fence& fence : model.fences) squares += overshoot(fence, states) * overshoot(fence, states);
  return loss_of_cells(*model.grid, states) + model.stiffness * squares / 2;
}

double log_likelihood(const Model& model) {
  const Grid& grid = *model.grid;
  double weight = 0;
  for (const Observed& cell : grid.cells) weight += cell.lengths.weight;
  return -loss_of_cells(grid, states_of(model, model.values)) -
         weight * (std::log(2 * std::numbers::pi) / 2 + std::log(grid.unit));
}

std::vector<double> gradient_of(const Model& model, const std::vector<State>& states) {
  const std::vector<Slope> adjoints = adjoints_of(model, states);
  std::vector<double> gradient(model.layout.size);
  for (std::size_t index = 0; index < model.grid->cohorts.size(); ++index) {
    const Cohort& cohort = model.grid->cohorts[index];
    for (int step = 0; step < cohort.cells; ++step) {
      const int cell = cohort.cell(step);
      const double by_gain = adjoints[cell].m * states[cell].mean_by_source;
      gradient[model.source(index, step)] += by_gain;
      gradient[model.source(index, step) + 1] += adjoints[cell].v;
      if (step == 0) continue;
      const State& before = states[cohort.cell(step - 1)];
      gradient.back() += by_gain * before.mean + adjoints[cell].v * 2 * model.retention() * before.variance;
    }
  }
  return gradient;
}

Skyline curvature_of(const Model& model, const std::vector<State>& states, Curvature kind) {
  const Grid& grid = *model.grid;
  std::vector<Block> blocks(grid.size());
  for (int i = 0; i < grid.size(); ++i) blocks[i] = block_of(grid.cells[i], states[i], kind);
  for (const Fence& fence : model.fences) {
    if (overshoot(fence, states) > 0) blocks[fence.cell].mm += model.stiffness;
  }
  const bool observed = kind == Curvature::kObserved;
  const bool corners = !model.shrink && (observed || kind == Curvature::kScoring);
  const std::vector<Slope> none;
  const std::vector<Slope> adjoints = observed || corners ? adjoints_of(model, states) : none;

  Skyline matrix = empty_matrix(model);
  for (std::size_t index = 0; index < grid.cohorts.size(); ++index) {
    add_cohort(matrix, model, states, blocks, observed ? adjoints : none, index);
    for (int step = 1; corners && step < grid.cohorts[index].cells; ++step) {
      const int cell = grid.cohorts[index].cell(step);
      const double weight = adjoints[cell].m * states[cell].bend;
      if (observed ? weight != 0 : weight > 0) add_corner(matrix, model, states, index, step, weight);
    }
  }
  return matrix;
}

}  // namespace annuli::cohort
