#include "methods/cohort/length_classes.hpp"

#include <cmath>

#include "methods/cohort/likelihood.hpp"
#include "methods/cohort/smoothing.hpp"

namespace annuli::cohort {
namespace {

// A constraint lies this far inside its class, so that a mean on it is in the class despite rounding error.
constexpr double kMargin = 1e-7;

// The cells whose class matters, because their cohort is sampled later.
std::vector<int> deciding_cells(const Grid& grid) {
  std::vector<int> cells;
  for (const Cohort& cohort : grid.cohorts) {
    int last = cohort.cells - 1;
    while (last > 0 && grid.cells[cohort.cell(last)].fish == 0) --last;
    for (int step = 0; step < last; ++step) cells.push_back(cohort.cell(step));
  }
  return cells;
}

std::vector<ClassConstraint> class_constraints(const Model& model, const Options& options) {
  std::vector<ClassConstraint> constraints;
  const double unit = model.grid->unit;
  for (const int cell : deciding_cells(*model.grid)) {
    const std::size_t in_class = model.classes[cell];
    if (in_class > 0) constraints.push_back({cell, options.bounds[in_class - 1] / unit + kMargin, -1});
    if (in_class < options.bounds.size()) constraints.push_back({cell, options.bounds[in_class] / unit - kMargin, 1});
  }
  return constraints;
}

// The optimum among the parameters that keep each cell in its class; not converged if there are none. It uses the
// augmented Lagrangian method (Hestenes 1969; Powell 1969; Nocedal & Wright 2006, chapter 17). Each round bounds the
// likelihood that can be reached, so the search stops early once it cannot beat `to_beat`.
Model constrained_fit(Model model, const Options& options, double to_beat = -HUGE_VAL) {
  constexpr int kMostRounds = 30;
  // A violation below this share of the margin leaves the mean inside its class.
  constexpr double kShareOfMargin = 0.9;
  // A larger penalty weight makes the multipliers converge faster, but each fit harder, so it grows slowly.
  constexpr int kRoundsPerWeight = 5;
  constexpr int kWeightGrowth = 4;
  model.constraints = class_constraints(model, options);
  model.penalty_weight = 0;
  for (const Typical& age : typical_by_age(*model.grid)) model.penalty_weight += age.fish / age.variance;
  bool feasible = false;
  for (int round = 0; round < kMostRounds && !feasible; ++round) {
    fit_by_continuation(model);
    const std::vector<State> states = states_of(model, model.values);
    double movement = 0;
    for (ClassConstraint& constraint : model.constraints) {
      const double shift =
          std::max(0.0, constraint.shift + constraint.side * (states[constraint.cell].mean - constraint.limit));
      movement = std::max(movement, std::abs(shift - constraint.shift));
      constraint.shift = shift;
    }
    feasible = movement < kShareOfMargin * kMargin;
    if (!model.converged || log_likelihood(model) < to_beat) break;
    if (round % kRoundsPerWeight != kRoundsPerWeight - 1) continue;
    model.penalty_weight *= kWeightGrowth;
    for (ClassConstraint& constraint : model.constraints) constraint.shift /= kWeightGrowth;
  }
  model.converged = model.converged && feasible;
  model.constraints.clear();
  return model;
}

struct Move {
  double distance;  // To the bound, in approximate standard errors of the cell's mean.
  int cell;
  int to_class;
};

std::vector<Move> moves_from(const Model& model, const Options& options) {
  // A cell more standard errors than this from a bound is unlikely to belong across it, and each trial costs a fit.
  constexpr int kFarthestMove = 3;
  // Cells on a constraint tie, so that rounding error does not decide their order.
  constexpr double kTiedDistance = 0.01;
  const std::vector<State> states = states_of(model, model.values);
  std::vector<Move> moves;
  for (const ClassConstraint& constraint : class_constraints(model, options)) {
    const State& state = states[constraint.cell];
    const double error = std::sqrt(state.variance / (model.grid->cells[constraint.cell].fish + 1));
    const double distance = std::abs(state.mean - constraint.limit) / error;
    const int to_class = model.classes[constraint.cell] + static_cast<int>(constraint.side);
    if (distance < kFarthestMove) moves.push_back({std::max(distance, kTiedDistance), constraint.cell, to_class});
  }
  std::stable_sort(moves.begin(), moves.end(), [](const Move& a, const Move& b) { return a.distance < b.distance; });
  return moves;
}

}  // namespace

std::vector<int> classes_at(const Model& model, const Options& options) {
  const Grid& grid = *model.grid;
  const std::vector<State> states = states_of(model, model.values);
  std::vector<int> classes(grid.size());
  for (int i = 0; i < grid.size(); ++i) classes[i] = class_of(options, grid.age(i), states[i].mean * grid.unit);
  return classes;
}

Model fit_length_classes(const Model& start, const Options& options) {
  constexpr int kMostReassignments = 4;
  Model best = constrained_fit(start, options);
  // Alternating an unconstrained fit with reassignment moves many cells at once. It may cycle, so the rounds are few.
  Model unconstrained = start;
  for (int round = 0; round < kMostReassignments; ++round) {
    fit_by_continuation(unconstrained);
    std::vector<int> classes = classes_at(unconstrained, options);
    if (classes == unconstrained.classes) break;
    unconstrained.classes = std::move(classes);
    Model constrained = constrained_fit(unconstrained, options, best.converged ? log_likelihood(best) : -HUGE_VAL);
    if (constrained.converged && is_better(constrained, best)) best = std::move(constrained);
  }
  return best;
}

Model improve_classes(Model best, const Options& options) {
  for (bool improved = best.converged; improved;) {
    improved = false;
    for (const Move& move : moves_from(best, options)) {
      if (*best.factorisations_left <= 0) return best;
      Model trial = best;
      trial.classes[move.cell] = move.to_class;
      trial = constrained_fit(std::move(trial), options, log_likelihood(best));
      if (!is_better(trial, best)) continue;
      best = std::move(trial);
      improved = true;
    }
  }
  return best;
}

}  // namespace annuli::cohort
