#include "methods/cohort/corners.hpp"

#include "methods/cohort/likelihood.hpp"
#include "methods/cohort/newton.hpp"

namespace annuli::cohort {
namespace {

constexpr double kLeastRounding = 1e-8;
constexpr double kNarrowing = 4;

bool touches_corner(const Model& model) {
  const std::vector<State> states = states_of(model, model.values);
  return std::any_of(states.begin(), states.end(), [](const State& state) { return state.bend > 0; });
}

// The optimum moves in proportion to the rounding, so the last two foretell the next.
void extrapolate(Model& model, const std::vector<double>& wider) {
  std::vector<double> ahead = model.values;
  for (std::size_t i = 0; i < ahead.size(); ++i) {
    ahead[i] = std::clamp(ahead[i] + (ahead[i] - wider[i]) / kNarrowing, model.lower[i], model.upper[i]);
  }
  if (loss_of(model, states_of(model, ahead)) < loss_of(model, states_of(model, model.values))) model.values = ahead;
}

}  // namespace

void settle(Model& model, double first_rounding) {
  model.rounding = model.shrink ? 0 : first_rounding;
  climb(model);
  std::vector<double> wider = model.values;
  while (model.rounding > kLeastRounding && touches_corner(model)) {
    model.rounding /= kNarrowing;
    const std::vector<double> last = model.values;
    extrapolate(model, wider);
    wider = last;
    climb(model);
  }
}

bool is_better(const Model& one, const Model& other) {
  if (one.converged != other.converged) return one.converged;
  return log_likelihood(one) > log_likelihood(other) + 1e-4;
}

}  // namespace annuli::cohort
