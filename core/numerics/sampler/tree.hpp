// One transition of the No-U-Turn sampler (Hoffman & Gelman 2014), with the multinomial sampling and the generalised
// no-U-turn criterion of Betancourt (2017).
#pragma once

#include "numerics/random.hpp"
#include "numerics/sampler/integrator.hpp"

namespace annuli {

struct Transition {
  double acceptance = 0;  // The mean Metropolis acceptance probability over the trajectory.
  int steps = 0;
  bool diverged = false;
  bool hit_max_depth = false;  // The tree reached kMaxDepth before a U-turn.
};

// Keeps its working space between transitions. The target, the constraints and the stream must outlive it.
class TreeBuilder {
 public:
  static constexpr int kMaxDepth = 10;  // Stan's default: at most 1,023 leapfrog steps.

  TreeBuilder(const LogDensity& target, std::span<const LinearConstraint> constraints, Random& random)
      : target_(target), constraints_(constraints), random_(random) {}

  Transition advance(Position& position, const Metric& metric, double step);

 private:
  // Consecutive points of the trajectory, in the order in which they were computed.
  struct Subtree {
    std::vector<double> first_momentum;
    std::vector<double> last_momentum;
    std::vector<double> momentum_sum;
    Position proposal;
    double log_weight = 0;  // The log of the sum over its points of exp(first energy - energy).
  };

  static void set_leaf(Subtree& subtree, const PhasePoint& state, double log_weight);
  static bool join(Subtree& subtree, Subtree& next);
  bool build_subtree(int depth, PhasePoint& state, Subtree& subtree);

  const LogDensity& target_;
  std::span<const LinearConstraint> constraints_;
  Random& random_;
  const Metric* metric_ = nullptr;
  double step_ = 0;
  double first_energy_ = 0;
  Transition transition_;
  PhasePoint ends_[2];
  Subtree trajectory_;
  Subtree scratch_[kMaxDepth + 1];
};

}  // namespace annuli
