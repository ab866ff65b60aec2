#include "methods/curve/minimise.hpp"

#include <algorithm>

#include "methods/curve/likelihood.hpp"
#include "methods/curve/two_phase_descent.hpp"

namespace annuli::curve {
namespace {

// The damping is relative to the diagonal of the normal equations. At its least, the step is Gauss-Newton's.
constexpr double kLeastDamping = 1e-11;
// Longer steps can leap onto a plateau, such as that of a very large K, from which no slope leads back.
constexpr double kLongestStep = 2;
// Small, for most starts are near an optimum.
constexpr double kFirstDamping = 1e-6;
// Beyond this, a step changes nothing in double precision.
constexpr double kMostDamping = 1e20;
// The gain ratio is the actual decrease over the predicted one. Its thresholds are those of a trust region (Nocedal &
// Wright 2006, algorithm 4.1).
constexpr double kGoodGainRatio = 0.75;
constexpr double kPoorGainRatio = 0.25;
// Factors on the damping after a good, a poor and a rejected step. Larger ones adapt sooner but overshoot more.
constexpr int kDampingCut = 10;
constexpr int kDampingGrowthIfPoor = 4;
constexpr int kDampingGrowthIfRejected = 8;
// Saves the many rounds that it would take to grow from kLeastDamping.
constexpr double kLeastRaisedDamping = 1e-8;
// The relative precision of the objective.
constexpr double kRoundoff = 1e-16;
// A step that a bound cuts to this share may gain nothing measurable, so it is allowed this relative rise.
constexpr double kTinyShare = 1e-6;
constexpr double kTinyStepSlack = 1e-14;
// Marquardt's scaling leaves a coordinate without curvature undamped, so this share of the largest diagonal element,
// itself at least kLeastDiagonal, is added to each.
constexpr double kDiagonalFloor = 1e-3;
constexpr double kLeastDiagonal = 1e-12;
// A step aims this share past a bound, so that clamping puts it exactly on the bound.
constexpr double kBoundOvershoot = 1e-9;

class Minimiser {
 public:
  Minimiser(const Model& model, const MinimiseOptions& options)
      : model_(model),
        options_(options),
        common_(model.common & ~options.held),
        free_((model.per_group | model.common) & ~options.held),
        system_(free_ & ~common_, common_) {}

  Optimum run(Coordinates start) {
    current_.coordinates = std::move(start);
    if (!evaluate(current_)) return {current_.coordinates};
    double damping = kFirstDamping;
    bool rejected = false;
    for (int step = 0; step < options_.most_steps && damping < kMostDamping; ++step) {
      const double predicted = solve_step(damping);
      const double negligible =
          options_.tolerance * likelihood_unit(model_, current_.linear.objective) + kRoundoff * current_.total;
      if (predicted <= negligible) {
        if (rejected || damping <= kLeastDamping) return outcome(true);
        damping = kLeastDamping;
        continue;
      }
      const double share = std::isfinite(predicted) ? place_trial() : 0;
      const double slack = share < kTinyShare ? kTinyStepSlack * current_.total : 0;
      rejected = !(share > 0 && evaluate(trial_) && trial_.total < current_.total + slack);
      if (rejected) {
        damping = std::max(kDampingGrowthIfRejected * damping, kLeastRaisedDamping);
        continue;
      }
      const double gain_ratio = (current_.total - trial_.total) / (predicted * share * (2 - share));
      damping = gain_ratio > kGoodGainRatio   ? std::max(damping / kDampingCut, kLeastDamping)
                : gain_ratio < kPoorGainRatio ? std::max(kDampingGrowthIfPoor * damping, kLeastRaisedDamping)
                                              : damping;
      std::swap(current_, trial_);
    }
    return outcome(false);
  }

 private:
  struct State {
    Coordinates coordinates;
    Model::Linearisation linear;
    CurveDual violation;
    double total = 0;
  };

  Optimum outcome(bool converged) {
    return {std::move(current_.coordinates), current_.linear.objective, current_.total - current_.linear.objective,
            converged};
  }

  bool evaluate(State& state) const {
    model_.linearise(state.coordinates, state.linear);
    state.total = state.linear.objective;
    double derivative_sum = 0;
    if (const Penalty* penalty = options_.penalty) {
      state.violation = penalty->violation(GroupCurve(model_, penalty->group, state.coordinates[penalty->group]));
      state.total += penalty->weight * state.violation.value * state.violation.value;
      for (const double slope : state.violation.gradient) derivative_sum += slope * slope;
    }
    for (const System::Block& block : state.linear.blocks) {
      for (int slot = 0; slot < kMostParameters; ++slot) derivative_sum += free_[slot] ? block.matrix[slot][slot] : 0;
    }
    return std::isfinite(state.total + derivative_sum);
  }

  void assemble(double damping) {
    step_ = current_.linear.blocks;
    for (System::Block& block : step_) {
      double largest = kLeastDiagonal;
      for (int slot = 0; slot < kMostParameters; ++slot) {
        if (free_[slot]) largest = std::max(largest, std::min(block.matrix[slot][slot], model_.fish));
      }
      for (int slot = 0; slot < kMostParameters; ++slot) {
        block.matrix[slot][slot] += damping * (block.matrix[slot][slot] + kDiagonalFloor * largest);
      }
    }
    if (const Penalty* penalty = options_.penalty) {
      System::Block& block = step_[penalty->group];
      for (int i = 0; i < kMostParameters; ++i) {
        block.side[i] -= penalty->weight * current_.violation.value * current_.violation.gradient[i];
        for (int j = 0; j < kMostParameters; ++j)
          block.matrix[i][j] += penalty->weight * current_.violation.gradient[i] * current_.violation.gradient[j];
      }
    }
  }

  // Adds to the active set the coordinates on a bound that `direction` would take across it. True if there are any.
  bool extend_active_set(const Coordinates& direction) {
    bool added = false;
    for (std::size_t group = 0; group < direction.size(); ++group) {
      for (int slot = 0; slot < kMostParameters; ++slot) {
        const double at = current_.coordinates[group][slot];
        const double component = direction[group][slot];
        const Link& link = options_.bounds(model_, group, slot);
        const bool outward = (at <= link.least && component < 0) || (at >= link.most && component > 0);
        if (!free_[slot] || active_[group][slot] || !outward) continue;
        active_[group].set(slot);
        added = true;
      }
    }
    return added;
  }

  // Leaves the step in `direction_`, and returns the decrease that the linearisation predicts for it.
  double solve_step(double damping) {
    const std::size_t groups = current_.coordinates.size();
    assemble(damping);
    negative_gradient_.resize(groups);
    direction_.resize(groups);
    for (int slot = 0; slot < kMostParameters; ++slot) {
      double sum = 0;
      for (const System::Block& block : step_) sum += block.side[slot];
      for (std::size_t group = 0; group < groups; ++group) {
        negative_gradient_[group][slot] = common_[slot] ? sum / groups : step_[group].side[slot];
      }
    }
    active_.assign(groups, {});
    extend_active_set(negative_gradient_);
    while (true) {
      for (std::size_t group = 0; group < groups; ++group) {
        for (int slot = 0; slot < kMostParameters; ++slot) {
          if (active_[group][slot]) step_[group].pin(slot);
        }
      }
      if (!system_.solve(step_)) return INFINITY;
      for (std::size_t group = 0; group < groups; ++group) direction_[group] = step_[group].side;
      if (!extend_active_set(direction_)) break;
      assemble(damping);
    }
    double predicted = 0;
    for (std::size_t group = 0; group < groups; ++group) {
      for (int slot = 0; slot < kMostParameters; ++slot) {
        if (!free_[slot]) direction_[group][slot] = 0;
        if (free_[slot]) predicted += direction_[group][slot] * negative_gradient_[group][slot];
      }
    }
    return predicted;
  }

  // Puts the trial as far along the step as the bounds allow, and returns that share of it.
  double place_trial() {
    double share = 1;
    for (std::size_t group = 0; group < direction_.size(); ++group) {
      for (int slot = 0; slot < kMostParameters; ++slot) {
        const double component = direction_[group][slot];
        if (component == 0) continue;
        const Link& link = options_.bounds(model_, group, slot);
        const double room = std::abs((component < 0 ? link.least : link.most) - current_.coordinates[group][slot]);
        share = std::min(share, std::min(room * (1 + kBoundOvershoot), kLongestStep) / std::abs(component));
      }
    }
    trial_.coordinates = current_.coordinates;
    for (std::size_t group = 0; group < direction_.size(); ++group) {
      for (int slot = 0; slot < kMostParameters; ++slot) {
        if (!free_[slot]) continue;
        double& at = trial_.coordinates[group][slot];
        const Link& link = options_.bounds(model_, group, slot);
        at = std::clamp(at + share * direction_[group][slot], link.least, link.most);
      }
    }
    return share;
  }

  const Model& model_;
  const MinimiseOptions& options_;
  ParameterSet common_;
  ParameterSet free_;
  System system_;
  State current_;
  State trial_;
  std::vector<System::Block> step_;
  std::vector<ParameterSet> active_;
  Coordinates negative_gradient_;
  Coordinates direction_;
};

}  // namespace

Optimum minimise_smooth(const Model& model, Coordinates start, const MinimiseOptions& options) {
  if (model.observation) return maximise_likelihood(model, std::move(start), options);
  return Minimiser(model, options).run(std::move(start));
}

Optimum minimise(const Model& model, Coordinates start, const MinimiseOptions& options) {
  if (model.design.curve.has_two_phases()) return minimise_two_phases(model, std::move(start), options);
  return minimise_smooth(model, std::move(start), options);
}

}  // namespace annuli::curve
