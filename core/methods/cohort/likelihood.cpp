#include "methods/cohort/likelihood.hpp"

#include <cmath>
#include <numbers>

namespace annuli::cohort {
namespace {

// Derivatives by a cell's mean m and variance v.
struct CellGradient {
  double m = 0;
  double v = 0;
};
struct CellHessian {
  double mm = 0;
  double mv = 0;
  double vv = 0;
};

double squares_about(const Moments& lengths, double mean) {
  return lengths.squares + lengths.weight * (mean - lengths.mean) * (mean - lengths.mean);
}

double shifted_violation(const ClassConstraint& constraint, const std::vector<State>& states) {
  return std::max(0.0, constraint.side * (states[constraint.cell].mean - constraint.limit) + constraint.shift);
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
std::vector<CellGradient> adjoints_of(const Model& model, const std::vector<State>& states) {
  const Grid& grid = *model.grid;
  std::vector<CellGradient> adjoints(grid.size());
  for (int i = 0; i < grid.size(); ++i) {
    if (grid.cells[i].fish == 0) continue;
    const Moments& lengths = grid.cells[i].lengths;
    const double v = states[i].variance;
    adjoints[i] = {lengths.weight * (states[i].mean - lengths.mean) / v,
                   (lengths.weight - squares_about(lengths, states[i].mean) / v) / (2 * v)};
  }
  for (const ClassConstraint& constraint : model.constraints) {
    adjoints[constraint.cell].m += model.penalty_weight * constraint.side * shifted_violation(constraint, states);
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
CellHessian score_products(const Observed& cell, const State& state) {
  const double v = state.variance;
  std::array<double, 5> sums = cell.powers;
  if (cell.fish < kFewestFishForSquares) return {sums[0] / v, 0, sums[0] / (2 * v * v)};
  // Moves the sums of powers from the observed mean to the fitted one, by Pascal's rule.
  for (int from = 1; from <= 4; ++from) {
    for (int k = 4; k >= from; --k) sums[k] += (cell.lengths.mean - state.mean) * sums[k - 1];
  }
  return {sums[2] / (v * v), (sums[3] / v - sums[1]) / (2 * v * v),
          (sums[4] / (v * v) - 2 * sums[2] / v + sums[0]) / (4 * v * v)};
}

CellHessian block_of(const Observed& cell, const State& state, Curvature kind) {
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

// The growth z = g - (1 - r) m passes through a smoothed kink, which adds weight * (grad z)(grad z)'.
void add_kink(Skyline& matrix, const Model& model, const std::vector<State>& states, int index, int step,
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
void add_cohort(Skyline& matrix, const Model& model, const std::vector<State>& states,
                const std::vector<CellHessian>& blocks, const std::vector<CellGradient>& adjoints, int index) {
  const Cohort& cohort = model.grid->cohorts[index];
  const double r = model.retention();
  const int last = model.layout.retention();
  std::vector<int> sources(cohort.cells);
  for (int step = 0; step < cohort.cells; ++step) sources[step] = model.source(index, step);
  // Two steps may share their parameters, and then the entry is on the diagonal and counts twice.
  const auto add = [&](int one, int other, double value) { matrix.at(one, other) += one == other ? 2 * value : value; };

  CellHessian later;   // The curvature in this cell's m and v, from it and all later cells.
  CellGradient mixed;  // Likewise, the mixed derivatives with r.
  for (int step = cohort.cells - 1; step >= 0; --step) {
    const int cell = cohort.cell(step);
    const State& state = states[cell];
    const CellHessian& of_cell = blocks[cell];
    const CellGradient by_r{of_cell.mm * state.mean_by_retention + of_cell.mv * state.variance_by_retention,
                            of_cell.mv * state.mean_by_retention + of_cell.vv * state.variance_by_retention};
    later = {later.mm + of_cell.mm, later.mv + of_cell.mv, later.vv + of_cell.vv};
    mixed = {mixed.m + by_r.m, mixed.v + by_r.v};

    const int source = sources[step];
    const double by_source = state.mean_by_source;
    matrix.at(last, last) += by_r.m * state.mean_by_retention + by_r.v * state.variance_by_retention;
    matrix.at(last, source) += by_source * mixed.m;
    matrix.at(last, source + 1) += mixed.v;
    matrix.at(source, source) += by_source * by_source * later.mm;
    matrix.at(source + 1, source) += by_source * later.mv;
    matrix.at(source + 1, source + 1) += later.vv;
    CellGradient sensitivity{state.mean_by_previous, r * r};  // Of this cell's m and v, by those of the earlier cell.
    for (int earlier = step - 1; earlier >= 0 && later.mm != 0; --earlier) {
      const State& there = states[cohort.cell(earlier)];
      add(source, sources[earlier], by_source * later.mm * sensitivity.m * there.mean_by_source);
      add(source + 1, sources[earlier], later.mv * sensitivity.m * there.mean_by_source);
      add(source, sources[earlier] + 1, by_source * later.mv * sensitivity.v);
      add(source + 1, sources[earlier] + 1, later.vv * sensitivity.v);
      sensitivity = {sensitivity.m * there.mean_by_previous, sensitivity.v * r * r};
    }

    const double by_previous = state.mean_by_previous;
    later = {later.mm * by_previous * by_previous, later.mv * by_previous * r * r, later.vv * r * r * r * r};
    mixed = {mixed.m * by_previous, mixed.v * r * r};
    if (adjoints.empty() || step == 0) continue;
    const State& before = states[cohort.cell(step - 1)];
    mixed = {mixed.m + adjoints[cell].m * by_source, mixed.v + adjoints[cell].v * 2 * r};
    matrix.at(last, last) += 2 * adjoints[cell].m * by_source * before.mean_by_retention +
                             adjoints[cell].v * (4 * r * before.variance_by_retention + 2 * before.variance);
  }
}

}  // namespace

double loss_of(const Model& model, const std::vector<State>& states) {
  double squares = 0;
  for (const ClassConstraint& constraint : model.constraints)
    squares += shifted_violation(constraint, states) * shifted_violation(constraint, states);
  return loss_of_cells(*model.grid, states) + model.penalty_weight * squares / 2;
}

double log_likelihood(const Model& model) {
  const Grid& grid = *model.grid;
  double weight = 0;
  for (const Observed& cell : grid.cells) weight += cell.lengths.weight;
  return -loss_of_cells(grid, states_of(model, model.values)) -
         weight * (std::log(2 * std::numbers::pi) / 2 + std::log(grid.unit));
}

std::vector<double> gradient_of(const Model& model, const std::vector<State>& states) {
  const std::vector<CellGradient> adjoints = adjoints_of(model, states);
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
  std::vector<CellHessian> blocks(grid.size());
  for (int i = 0; i < grid.size(); ++i) blocks[i] = block_of(grid.cells[i], states[i], kind);
  for (const ClassConstraint& constraint : model.constraints) {
    if (shifted_violation(constraint, states) > 0) blocks[constraint.cell].mm += model.penalty_weight;
  }
  const bool observed = kind == Curvature::kObserved;
  const bool kinks = !model.shrink && (observed || kind == Curvature::kScoring);
  const std::vector<CellGradient> none;
  const std::vector<CellGradient> adjoints = observed || kinks ? adjoints_of(model, states) : none;

  Skyline matrix = empty_matrix(model);
  for (std::size_t index = 0; index < grid.cohorts.size(); ++index) {
    add_cohort(matrix, model, states, blocks, observed ? adjoints : none, index);
    for (int step = 1; kinks && step < grid.cohorts[index].cells; ++step) {
      const int cell = grid.cohorts[index].cell(step);
      const double weight = adjoints[cell].m * states[cell].kink_curvature;
      if (observed ? weight != 0 : weight > 0) add_kink(matrix, model, states, index, step, weight);
    }
  }
  return matrix;
}

SkylineFactor expected_information(const Model& model, const std::vector<State>& states) {
  std::vector<bool> fixed(model.layout.size);
  for (int i = 0; i < model.layout.size; ++i) fixed[i] = model.is_fixed(i);
  return {curvature_of(model, states, Curvature::kExpected), fixed};
}

}  // namespace annuli::cohort
