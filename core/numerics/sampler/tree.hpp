// One transition of the No-U-Turn sampler (Hoffman & Gelman 2014), with the multinomial choice of a point and the
// turning rule of Betancourt (2017).
#pragma once

#include "numerics/random.hpp"
#include "numerics/sampler/integrator.hpp"

namespace annuli {

struct Transition {
  double acceptance = 0;  // The mean over the path.
  int steps = 0;
  bool diverged = false;
  bool cut_short = false;  // The path reached its greatest length before it turned.
};

// Keeps its working space between transitions. The target, the walls and the stream must outlive it.
class TreeBuilder {
 public:
  static constexpr int kDeepest = 10;

  TreeBuilder(const LogDensity& target, std::span<const Wall> walls, Random& random)
      : target_(target), walls_(walls), random_(random) {}

  Transition advance(Position& position, const Metric& metric, double step);

 private:
  // A stretch of path, in the order in which it was walked.
  struct Path {
    std::vector<double> first_momentum;
    std::vector<double> last_momentum;
    std::vector<double> momentum_sum;
    Position chosen;
    double log_weight = 0;
  };

  static void begin_path(Path& path, const Particle& particle, double log_weight);
  static bool join(Path& path, Path& next);
  bool walk(int depth, Particle& particle, Path& path);

  const LogDensity& target_;
  std::span<const Wall> walls_;
  Random& random_;
  const Metric* metric_ = nullptr;
  double step_ = 0;
  double first_energy_ = 0;
  Transition transition_;
  Particle ends_[2];
  Path whole_;
  Path spare_[kDeepest + 1];
};

}  // namespace annuli
