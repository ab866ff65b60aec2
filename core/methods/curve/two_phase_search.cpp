#include "methods/curve/two_phase_search.hpp"

#include <algorithm>

#include "numerics/summaries.hpp"

namespace annuli::curve {
namespace {

// In -2 log-likelihood.
constexpr double kSameOptimum = 0.01;

// The middles of the gaps between ages. A curve with a corner may have a local optimum in each.
std::vector<double> turning_ages(const Model& model, bool has_corner) {
  constexpr std::size_t kMostGapsWithCorner = 40;
  constexpr std::size_t kMostGapsWithout = 8;
  std::vector<double> ages;
  for (const Model::Part& part : model.parts) {
    for (const AgeCell& cell : part.cells) ages.push_back(cell.age);
  }
  std::sort(ages.begin(), ages.end());
  ages.erase(std::unique(ages.begin(), ages.end()), ages.end());
  std::vector<double> turns{ages.front()};
  for (const std::size_t gap : thinned(ages.size() - 1, has_corner ? kMostGapsWithCorner : kMostGapsWithout))
    turns.push_back((ages[gap] + ages[gap + 1]) / 2);
  return turns;
}

Coordinates start_at(const Model& model, double turn, double steepness) {
  Coordinates start;
  for (const Model::Part& part : model.parts) {
    const CurveValues<double> values = model.design.curve.through(ends_of(model, part), turn, steepness);
    Slots& slots = start.emplace_back();
    for (int slot = 0; slot < model.design.size(); ++slot) slots[slot] = model.links[slot].nearest(values[slot]);
  }
  return model.constrained(start);
}

}  // namespace

void search_two_phases(Fit& fit) {
  // Trials need only be ranked, so their fits are short.
  constexpr double kTrialTolerance = 1e-3;
  constexpr int kMostTrialSteps = 40;
  // The steepness times the span of ages.
  constexpr std::array kSteepnesses{1.5, 4.0, 10.0, 30.0};
  constexpr std::size_t kKeptStarts = 5;
  const Model& model = fit.model;
  const Curve& curve = model.design.curve;

  const ParameterSet held = ParameterSet().set(curve.turn_slot()).set(curve.steepness_slot());
  const std::optional<double> fixed_turn = model.design.fixed[curve.turn_slot()];

  std::vector<Optimum> trials;
  for (const double turn : fixed_turn ? std::vector{*fixed_turn} : turning_ages(model, curve.has_corner())) {
    Optimum best;
    for (const double steepness : kSteepnesses) {
      keep_better(best, minimise(model, start_at(model, turn, steepness / model.scales.span),
                                 {.tolerance = kTrialTolerance, .most_steps = kMostTrialSteps, .held = held}));
    }
    trials.push_back(minimise(model, best.coordinates, {.tolerance = kTrialTolerance, .most_steps = kMostTrialSteps}));
  }
  std::stable_sort(trials.begin(), trials.end(),
                   [](const Optimum& a, const Optimum& b) { return a.objective < b.objective; });
  // Many trials end at one optimum, which is kept once.
  const auto is_same = [&](const Optimum& a, const Optimum& b) {
    return b.objective - a.objective < kSameOptimum * likelihood_unit(model, a.objective);
  };
  trials.erase(std::unique(trials.begin(), trials.end(), is_same), trials.end());
  fit.starts.clear();
  for (std::size_t rank = 0; rank + 1 < kKeptStarts; ++rank) {
    fit.starts.push_back(trials[std::min(rank, trials.size() - 1)].coordinates);
    if (rank < trials.size()) keep_better(fit.optimum, minimise(model, fit.starts.back()));
  }
  // The optima may all lie at a limit, from which no slope leads back.
  fit.starts.push_back(
      start_at(model, model.scales.youngest + model.scales.span / 3, kSteepnesses[2] / model.scales.span));
}

}  // namespace annuli::curve
