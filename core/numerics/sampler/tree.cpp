#include "numerics/sampler/tree.hpp"

#include <algorithm>

namespace annuli {
namespace {

// An energy error above this is a divergence: the Delta_max of Hoffman & Gelman (2014).
constexpr double kDivergentEnergy = 1000;

double log_sum_exp(double a, double b) { return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b))); }

// The no-U-turn criterion: the momenta at both ends still point along the summed momentum, part + rest.
bool no_u_turn(std::span<const double> first, std::span<const double> last, std::span<const double> part,
               std::span<const double> rest) {
  double along_first = 0;
  double along_last = 0;
  for (std::size_t i = 0; i < part.size(); ++i) {
    along_first += first[i] * (part[i] + rest[i]);
    along_last += last[i] * (part[i] + rest[i]);
  }
  return along_first > 0 && along_last > 0;
}

}  // namespace

void TreeBuilder::set_leaf(Subtree& subtree, const PhasePoint& state, double log_weight) {
  subtree.first_momentum = subtree.last_momentum = subtree.momentum_sum = state.momentum;
  subtree.proposal = state.position;
  subtree.log_weight = log_weight;
}

// Appends `next`, and returns false at a U-turn. As in Stan, two further checks across the join catch a trajectory that
// has gone full circle, as one on a normal target can.
bool TreeBuilder::join(Subtree& subtree, Subtree& next) {
  const bool can_continue =
      no_u_turn(subtree.first_momentum, next.last_momentum, subtree.momentum_sum, next.momentum_sum) &&
      no_u_turn(subtree.first_momentum, next.first_momentum, subtree.momentum_sum, next.first_momentum) &&
      no_u_turn(subtree.last_momentum, next.last_momentum, next.momentum_sum, subtree.last_momentum);
  for (std::size_t i = 0; i < subtree.momentum_sum.size(); ++i) subtree.momentum_sum[i] += next.momentum_sum[i];
  subtree.last_momentum.swap(next.last_momentum);
  return can_continue;
}

// Takes 2^depth leapfrog steps. False when they diverge or make a U-turn, and must be discarded.
bool TreeBuilder::build_subtree(int depth, PhasePoint& state, Subtree& subtree) {
  if (depth == 0) {
    leapfrog(target_, constraints_, *metric_, step_, state);
    const double log_weight = first_energy_ - state.energy();
    ++transition_.steps;
    transition_.acceptance += log_weight > 0 ? 1 : std::exp(log_weight);
    transition_.diverged = !(log_weight > -kDivergentEnergy);
    set_leaf(subtree, state, log_weight);
    return !transition_.diverged;
  }
  Subtree& next = scratch_[depth];
  if (!build_subtree(depth - 1, state, subtree) || !build_subtree(depth - 1, state, next)) return false;
  subtree.log_weight = log_sum_exp(subtree.log_weight, next.log_weight);
  if (random_.uniform() < std::exp(next.log_weight - subtree.log_weight)) std::swap(subtree.proposal, next.proposal);
  return join(subtree, next);
}

Transition TreeBuilder::advance(Position& position, const Metric& metric, double step) {
  metric_ = &metric;
  transition_ = {};
  ends_[0].position = position;
  ends_[0].momentum.resize(metric.size);
  for (double& momentum : ends_[0].momentum) momentum = random_.normal();
  ends_[1] = ends_[0];
  first_energy_ = ends_[0].energy();
  set_leaf(trajectory_, ends_[0], 0);

  Subtree& next = scratch_[kMaxDepth];
  bool forwards = true;
  int depth = 0;
  for (; depth < kMaxDepth; ++depth) {
    if (random_.uniform() < 0.5) {
      forwards = !forwards;
      trajectory_.first_momentum.swap(trajectory_.last_momentum);
    }
    step_ = forwards ? step : -step;
    if (!build_subtree(depth, ends_[forwards ? 1 : 0], next)) break;
    // Biased progressive sampling: favouring the new half moves the chain further, and leaves the target invariant.
    if (random_.uniform() < std::exp(next.log_weight - trajectory_.log_weight))
      std::swap(trajectory_.proposal, next.proposal);
    trajectory_.log_weight = log_sum_exp(trajectory_.log_weight, next.log_weight);
    if (!join(trajectory_, next)) break;
  }
  std::swap(position, trajectory_.proposal);
  transition_.hit_max_depth = depth == kMaxDepth;
  transition_.acceptance /= transition_.steps;
  return transition_;
}

}  // namespace annuli
