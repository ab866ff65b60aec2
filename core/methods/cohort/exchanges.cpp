#include "methods/cohort/exchanges.hpp"

#include <cmath>

#include "methods/cohort/likelihood.hpp"
#include "methods/cohort/newton.hpp"
#include "methods/cohort/smoothing.hpp"

namespace annuli::cohort {
namespace {

// One exchange can make another worthwhile, but each sweep costs up to two fits an asymptote.
constexpr int kMostSweeps = 4;

// What must be added to a gain for every cohort under it to grow, clear of the smoothed kink.
double shortfall_of(const Model& model, int gain) {
  const std::vector<State> states = states_of(model, model.values);
  double shortfall = 0;
  for (std::size_t index = 0; index < model.grid->cohorts.size(); ++index) {
    const Cohort& cohort = model.grid->cohorts[index];
    for (int step = 1; step < cohort.cells; ++step) {
      if (model.source(index, step) != gain) continue;
      const double no_growth_gain = (1 - model.retention()) * states[cohort.cell(step - 1)].mean;
      shortfall = std::max(shortfall, no_growth_gain + 2 * kUsualSmoothing - model.values[gain]);
    }
  }
  return shortfall;
}

// Raises one year's gain and lowers that of the year before (side -1) or after (1), so that the two steps together
// add what they did. At either end of the series it only raises. Empty if every cohort grows in that year.
std::optional<Model> exchanged(const Model& model, int period, int in_class, int side) {
  const int gain = model.layout.step(period, in_class);
  const double shortfall = shortfall_of(model, gain);
  if (shortfall == 0) return std::nullopt;
  Model other = model;
  other.values[gain] += shortfall;
  if (period + side >= 0 && period + side < model.layout.periods()) {
    other.values[model.layout.step(period + side, in_class)] -= shortfall * std::pow(model.retention(), side);
  }
  return other;
}

double maximise_smoothed(Model& model) {
  model.smoothing = kUsualSmoothing;
  maximise_likelihood(model);
  return log_likelihood(model);
}

double smoothed_maximum(Model model) { return maximise_smoothed(model); }

// True if the likelihood rose.
bool sweep_exchanges(Model& best) {
  bool improved = false;
  double maximum = smoothed_maximum(best);
  for (int period = 0; period < best.layout.periods() && *best.factorisations_left > 0; ++period) {
    for (int in_class = 0; in_class < best.layout.form.classes; ++in_class) {
      for (const int side : {-1, 1}) {
        std::optional<Model> other = exchanged(best, period, in_class, side);
        // Most restarts return to the same optimum of the smoothed model, and then need no continuation.
        if (!other || std::abs(maximise_smoothed(*other) - maximum) < kSameLogLikelihood) continue;
        fit_by_continuation(*other);
        if (!is_better(*other, best)) continue;
        best = std::move(*other);
        maximum = smoothed_maximum(best);
        improved = true;
      }
    }
  }
  return improved;
}

}  // namespace

Model improve_by_exchanges(Model best) {
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    if (!sweep_exchanges(best)) break;
  }
  return best;
}

}  // namespace annuli::cohort
