#include "methods/cohort/exchanges.hpp"

#include <cmath>

#include "methods/cohort/corners.hpp"
#include "methods/cohort/likelihood.hpp"
#include "methods/cohort/newton.hpp"

namespace annuli::cohort {
namespace {

constexpr int kMostSweeps = 4;

// What must be added to a gain for every cohort that it feeds to grow, clear of the rounded corner.
double shortfall_of(const Model& model, int gain) {
  const std::vector<State> states = states_of(model, model.values);
  double shortfall = 0;
  for (std::size_t index = 0; index < model.grid->cohorts.size(); ++index) {
    const Cohort& cohort = model.grid->cohorts[index];
    for (int step = 1; step < cohort.cells; ++step) {
      if (model.source(index, step) != gain) continue;
      const double standstill = (1 - model.retention()) * states[cohort.cell(step - 1)].mean;
      shortfall = std::max(shortfall, standstill + 2 * kUsualRounding - model.values[gain]);
    }
  }
  return shortfall;
}

// Raises one year's gain and lowers that of the year before (side -1) or after (1), so that the two steps together
// add what they did. At either end of the series it only raises. Empty if no cohort stands still in that year.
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

double climb_rounded(Model& model) {
  model.rounding = kUsualRounding;
  climb(model);
  return log_likelihood(model);
}

double rounded_peak(Model model) { return climb_rounded(model); }

// True if it gained.
bool sweep_exchanges(Model& best) {
  bool gained = false;
  double peak = rounded_peak(best);
  for (int period = 0; period < best.layout.periods() && *best.budget > 0; ++period) {
    for (int in_class = 0; in_class < best.layout.form.classes; ++in_class) {
      for (const int side : {-1, 1}) {
        std::optional<Model> other = exchanged(best, period, in_class, side);
        // Most restarts lead back to the same peak, which need not be followed into its corners again.
        if (!other || std::abs(climb_rounded(*other) - peak) < 1e-4) continue;
        settle(*other);
        if (!is_better(*other, best)) continue;
        best = std::move(*other);
        peak = rounded_peak(best);
        gained = true;
      }
    }
  }
  return gained;
}

}  // namespace

Model improve_by_exchanges(Model best) {
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    if (!sweep_exchanges(best)) break;
  }
  return best;
}

}  // namespace annuli::cohort
