#include "methods/cohort/smoothing.hpp"

#include "methods/cohort/likelihood.hpp"
#include "methods/cohort/newton.hpp"

namespace annuli::cohort {
namespace {

constexpr double kLeastSmoothing = 1e-8;  // Of the mean length: far below the precision of any measurement.
constexpr double kNarrowing = 4;  // A larger factor takes fewer rounds, but each starts further from its optimum.

bool is_on_kink(const Model& model) {
  const std::vector<State> states = states_of(model, model.values);
  return std::any_of(states.begin(), states.end(), [](const State& state) { return state.kink_curvature > 0; });
}

// The predictor step: the optimum is linear in the half-width, so the last two optima predict the next.
void extrapolate(Model& model, const std::vector<double>& wider) {
  std::vector<double> ahead = model.values;
  for (std::size_t i = 0; i < ahead.size(); ++i) {
    ahead[i] = std::clamp(ahead[i] + (ahead[i] - wider[i]) / kNarrowing, model.lower[i], model.upper[i]);
  }
  if (loss_of(model, states_of(model, ahead)) < loss_of(model, states_of(model, model.values))) model.values = ahead;
}

}  // namespace

void fit_by_continuation(Model& model, double first_smoothing) {
  model.smoothing = model.shrink ? 0 : first_smoothing;
  maximise_likelihood(model);
  std::vector<double> wider = model.values;
  while (model.smoothing > kLeastSmoothing && is_on_kink(model)) {
    model.smoothing /= kNarrowing;
    const std::vector<double> last = model.values;
    extrapolate(model, wider);
    wider = last;
    maximise_likelihood(model);
  }
}

bool is_better(const Model& one, const Model& other) {
  if (one.converged != other.converged) return one.converged;
  return log_likelihood(one) > log_likelihood(other) + kSameLogLikelihood;
}

}  // namespace annuli::cohort
