#include "methods/curve/minimise.hpp"

#include <algorithm>

namespace annuli::curve {
namespace {

constexpr double kLeastDamping = 1e-11;
// Longer steps can leap onto a plateau, such as that of a very large K, from which no slope leads back.
constexpr double kLongestStep = 2;

class Minimiser {
 public:
  Minimiser(const Model& model, const Descent& descent)
      : model_(model),
        descent_(descent),
        common_(model.common & ~descent.held),
        moving_((model.own | model.common) & ~descent.held),
        system_(moving_ & ~common_, common_) {}

  Optimum run(Coordinates start) {
    here_.coordinates = std::move(start);
    if (!evaluate(here_)) return {here_.coordinates};
    double damping = 1e-6;
    bool rejected = false;
    for (int step = 0; step < descent_.most_steps && damping < 1e20; ++step) {
      const double promised = propose(damping);
      const double enough = descent_.tolerance * likelihood_unit(model_, here_.linear.objective) + 1e-16 * here_.total;
      if (promised <= enough) {
        if (rejected || damping <= kLeastDamping) return outcome(true);
        damping = kLeastDamping;
        continue;
      }
      const double share = std::isfinite(promised) ? advance() : 0;
      // A step cut short by a bound may be too short to gain anything measurable.
      const double slack = share < 1e-6 ? 1e-14 * here_.total : 0;
      rejected = !(share > 0 && evaluate(trial_) && trial_.total < here_.total + slack);
      if (rejected) {
        damping = std::max(8 * damping, 1e-8);
        continue;
      }
      const double gain = (here_.total - trial_.total) / (promised * share * (2 - share));
      damping = gain > 0.75   ? std::max(damping / 10, kLeastDamping)
                : gain < 0.25 ? std::max(4 * damping, 1e-8)
                              : damping;
      std::swap(here_, trial_);
    }
    return outcome(false);
  }

 private:
  struct State {
    Coordinates coordinates;
    Model::Linearisation linear;
    CurveDual gap;
    double total = 0;
  };

  Optimum outcome(bool converged) {
    return {std::move(here_.coordinates), here_.linear.objective, here_.total - here_.linear.objective, converged};
  }

  bool evaluate(State& state) const {
    model_.linearise(state.coordinates, state.linear);
    state.total = state.linear.objective;
    double slopes = 0;
    if (const Penalty* penalty = descent_.penalty) {
      state.gap = penalty->gap(GroupCurve(model_, penalty->group, state.coordinates[penalty->group]));
      state.total += penalty->weight * state.gap.value * state.gap.value;
      for (const double slope : state.gap.gradient) slopes += slope * slope;
    }
    for (const System::Block& block : state.linear.blocks) {
      for (int slot = 0; slot < kMostParameters; ++slot) slopes += moving_[slot] ? block.matrix[slot][slot] : 0;
    }
    return std::isfinite(state.total + slopes);
  }

  void assemble(double damping) {
    step_ = here_.linear.blocks;
    for (System::Block& block : step_) {
      double largest = 1e-12;
      for (int slot = 0; slot < kMostParameters; ++slot) {
        if (moving_[slot]) largest = std::max(largest, std::min(block.matrix[slot][slot], model_.fish));
      }
      for (int slot = 0; slot < kMostParameters; ++slot) {
        block.matrix[slot][slot] += damping * (block.matrix[slot][slot] + 1e-3 * largest);
      }
    }
    if (const Penalty* penalty = descent_.penalty) {
      System::Block& block = step_[penalty->group];
      for (int i = 0; i < kMostParameters; ++i) {
        block.side[i] -= penalty->weight * here_.gap.value * here_.gap.gradient[i];
        for (int j = 0; j < kMostParameters; ++j)
          block.matrix[i][j] += penalty->weight * here_.gap.gradient[i] * here_.gap.gradient[j];
      }
    }
  }

  // Pins the coordinates that sit on a bound and that `direction` would take across it. True if there are new ones.
  bool pin_outward(const Coordinates& direction) {
    bool added = false;
    for (std::size_t group = 0; group < direction.size(); ++group) {
      for (int slot = 0; slot < kMostParameters; ++slot) {
        const double at = here_.coordinates[group][slot];
        const double way = direction[group][slot];
        const bool outward = (at <= model_.links[slot].least && way < 0) || (at >= model_.links[slot].most && way > 0);
        if (!moving_[slot] || pinned_[group][slot] || !outward) continue;
        pinned_[group].set(slot);
        added = true;
      }
    }
    return added;
  }

  // Leaves the step in `direction_`, and returns the gain that the linearisation promises for it.
  double propose(double damping) {
    const std::size_t groups = here_.coordinates.size();
    assemble(damping);
    downhill_.resize(groups);
    direction_.resize(groups);
    for (int slot = 0; slot < kMostParameters; ++slot) {
      double sum = 0;
      for (const System::Block& block : step_) sum += block.side[slot];
      for (std::size_t group = 0; group < groups; ++group) {
        downhill_[group][slot] = common_[slot] ? sum / groups : step_[group].side[slot];
      }
    }
    pinned_.assign(groups, {});
    pin_outward(downhill_);
    while (true) {
      for (std::size_t group = 0; group < groups; ++group) {
        for (int slot = 0; slot < kMostParameters; ++slot) {
          if (pinned_[group][slot]) step_[group].pin(slot);
        }
      }
      if (!system_.solve(step_)) return INFINITY;
      for (std::size_t group = 0; group < groups; ++group) direction_[group] = step_[group].side;
      if (!pin_outward(direction_)) break;
      assemble(damping);
    }
    double promised = 0;
    for (std::size_t group = 0; group < groups; ++group) {
      for (int slot = 0; slot < kMostParameters; ++slot) {
        if (!moving_[slot]) direction_[group][slot] = 0;
        if (moving_[slot]) promised += direction_[group][slot] * downhill_[group][slot];
      }
    }
    return promised;
  }

  // Puts the trial as far along the step as the bounds allow, and returns that share of it.
  double advance() {
    double share = 1;
    for (std::size_t group = 0; group < direction_.size(); ++group) {
      for (int slot = 0; slot < kMostParameters; ++slot) {
        const double way = direction_[group][slot];
        if (way == 0) continue;
        const Link& link = model_.links[slot];
        const double room = std::abs((way < 0 ? link.least : link.most) - here_.coordinates[group][slot]);
        share = std::min(share, std::min(room * (1 + 1e-9), kLongestStep) / std::abs(way));
      }
    }
    trial_.coordinates = here_.coordinates;
    for (std::size_t group = 0; group < direction_.size(); ++group) {
      for (int slot = 0; slot < kMostParameters; ++slot) {
        if (!moving_[slot]) continue;
        double& at = trial_.coordinates[group][slot];
        at = std::clamp(at + share * direction_[group][slot], model_.links[slot].least, model_.links[slot].most);
      }
    }
    return share;
  }

  const Model& model_;
  const Descent& descent_;
  ParameterSet common_;
  ParameterSet moving_;
  System system_;
  State here_;
  State trial_;
  std::vector<System::Block> step_;
  std::vector<ParameterSet> pinned_;
  Coordinates downhill_;
  Coordinates direction_;
};

}  // namespace

Optimum minimise(const Model& model, Coordinates start, const Descent& descent) {
  return Minimiser(model, descent).run(std::move(start));
}

}  // namespace annuli::curve
