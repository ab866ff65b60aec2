#include "numerics/sampler/chain.hpp"

#include "numerics/sampler/step_size.hpp"
#include "numerics/sampler/tree.hpp"

namespace annuli {
namespace {

// An overdispersed start (Gelman & Rubin 1992), so that R-hat can tell when chains fail to mix: a draw from the normal
// approximation at the mode, widened. It is moved towards the mode while the target there is far below that normal.
Position overdispersed_start(const LogDensity& target, const Mode& mode, Random& random) {
  constexpr double kOverdispersion = 2;  // In standard deviations of the approximation.
  // For each dimension. On a normal target the log density at such a start is lower by 2, on average.
  constexpr double kLargestDrop = 10.0;
  constexpr int kMostHalvings = 20;  // The start is then all but the mode.
  std::vector<double> direction(mode.point.size());
  for (double& part : direction) part = random.normal();
  Position at_mode = position_at(target, mode.point);
  double scale = kOverdispersion;
  for (int halvings = 0; halvings < kMostHalvings; ++halvings, scale /= 2) {
    std::vector<double> point = mode.point;
    mode.metric.add_product(point, scale, direction);
    Position position = position_at(target, std::move(point));
    if (position.log_density > at_mode.log_density - kLargestDrop * direction.size()) return position;
  }
  return at_mode;
}

struct Adaptation {
  Metric metric;
  double step;
};

// Windowed adaptation, as in Stan. Each window restarts dual averaging of the step size.
Adaptation warm_up(TreeBuilder& tree, Position& position, const Metric& metric, const SamplerOptions& options) {
  struct Window {
    double share;  // Of the warm-up.
    bool adapts_metric;
  };
  // The first window reaches the bulk of the target. The next two estimate the metric, the later from more draws. The
  // last fits the step size to the final metric.
  constexpr Window kWindows[]{{0.1, false}, {0.2, true}, {0.45, true}, {0.25, false}};
  // On a standard normal the best step size scales as dimension^(-1/4) (Neal 2011).
  constexpr double kStepExponent = -0.25;
  Adaptation adaptation{metric, std::pow(metric.size, kStepExponent)};
  for (const Window window : kWindows) {
    DualAveraging averaging(adaptation.step, options.acceptance);
    std::vector<double> points;
    for (int i = 0; i < window.share * options.warmup; ++i) {
      averaging.update(tree.advance(position, adaptation.metric, averaging.step()).acceptance);
      points.insert(points.end(), position.point.begin(), position.point.end());
    }
    adaptation.step = averaging.averaged_step();
    if (window.adapts_metric && !points.empty()) adaptation.metric = adapted_metric(adaptation.metric, points);
  }
  return adaptation;
}

}  // namespace

Chain run_chain(const LogDensity& target, const Mode& mode, const SamplerOptions& options, Random& random,
                std::span<const LinearConstraint> constraints) {
  // Each restart doubles the cost of a draw.
  constexpr int kMostRestarts = 2;
  TreeBuilder tree(target, constraints, random);
  Position position = overdispersed_start(target, mode, random);
  Adaptation adaptation = warm_up(tree, position, mode.metric, options);

  Chain chain;
  int restarts_left = kMostRestarts;
  while (chain.points.size() < options.draws * mode.point.size()) {
    const Transition transition = tree.advance(position, adaptation.metric, adaptation.step);
    if (transition.diverged && restarts_left > 0) {
      --restarts_left;
      adaptation.step /= 2;
      chain = {};
      continue;
    }
    chain.points.insert(chain.points.end(), position.point.begin(), position.point.end());
    chain.divergences += transition.diverged;
    chain.max_depth_hits += transition.hit_max_depth;
    chain.steps += transition.steps;
  }
  return chain;
}

}  // namespace annuli
