#include "methods/cohort/length_classes.hpp"

#include <cmath>

#include "methods/cohort/corners.hpp"
#include "methods/cohort/likelihood.hpp"

namespace annuli::cohort {
namespace {

// A fence stands this far inside its class, so that a mean pressed against it is in the class despite rounding.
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

std::vector<Fence> fences_around(const Model& model, const Options& options) {
  std::vector<Fence> fences;
  const double unit = model.grid->unit;
  for (const int cell : deciding_cells(*model.grid)) {
    const std::size_t in_class = model.classes[cell];
    if (in_class > 0) fences.push_back({cell, options.bounds[in_class - 1] / unit + kMargin, -1});
    if (in_class < options.bounds.size()) fences.push_back({cell, options.bounds[in_class] / unit - kMargin, 1});
  }
  return fences;
}

// The optimum among the parameters that keep each cell in its class; not converged if there are none. Each round
// gives a bound on what can be reached, so the search stops early once it cannot beat `to_beat`.
Model fenced_fit(Model model, const Options& options, double to_beat = -HUGE_VAL) {
  model.fences = fences_around(model, options);
  model.stiffness = 0;
  for (const Typical& age : typical_by_age(*model.grid)) model.stiffness += age.fish / age.variance;
  bool inside = false;
  for (int round = 0; round < 30 && !inside; ++round) {
    settle(model);
    const std::vector<State> states = states_of(model, model.values);
    double movement = 0;
    for (Fence& fence : model.fences) {
      const double shift = std::max(0.0, fence.shift + fence.side * (states[fence.cell].mean - fence.limit));
      movement = std::max(movement, std::abs(shift - fence.shift));
      fence.shift = shift;
    }
    inside = movement < 0.9 * kMargin;
    if (!model.converged || log_likelihood(model) < to_beat) break;
    if (round % 5 != 4) continue;
    model.stiffness *= 4;
    for (Fence& fence : model.fences) fence.shift /= 4;
  }
  model.converged = model.converged && inside;
  model.fences.clear();
  return model;
}

struct Move {
  double distance;  // To the bound, in rough standard errors of the cell's mean.
  int cell;
  int to_class;
};

std::vector<Move> moves_from(const Model& model, const Options& options) {
  const std::vector<State> states = states_of(model, model.values);
  std::vector<Move> moves;
  for (const Fence& fence : fences_around(model, options)) {
    const State& state = states[fence.cell];
    const double error = std::sqrt(state.variance / (model.grid->cells[fence.cell].fish + 1));
    const double distance = std::abs(state.mean - fence.limit) / error;
    // Cells pressed against a fence tie, so that rounding error does not decide their order.
    const int to_class = model.classes[fence.cell] + static_cast<int>(fence.side);
    if (distance < 3) moves.push_back({std::max(distance, 0.01), fence.cell, to_class});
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
  Model best = fenced_fit(start, options);
  // Unfenced fits move many cells at once, though they may go round in a circle.
  Model roaming = start;
  for (int round = 0; round < 4; ++round) {
    settle(roaming);
    std::vector<int> classes = classes_at(roaming, options);
    if (classes == roaming.classes) break;
    roaming.classes = std::move(classes);
    Model fenced = fenced_fit(roaming, options, best.converged ? log_likelihood(best) : -HUGE_VAL);
    if (fenced.converged && is_better(fenced, best)) best = std::move(fenced);
  }
  return best;
}

Model improve_classes(Model best, const Options& options) {
  for (bool improved = best.converged; improved;) {
    improved = false;
    for (const Move& move : moves_from(best, options)) {
      if (*best.budget <= 0) return best;
      Model trial = best;
      trial.classes[move.cell] = move.to_class;
      trial = fenced_fit(std::move(trial), options, log_likelihood(best));
      if (!is_better(trial, best)) continue;
      best = std::move(trial);
      improved = true;
    }
  }
  return best;
}

}  // namespace annuli::cohort
