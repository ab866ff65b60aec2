#include "numerics/sampler/chain.hpp"

#include "numerics/sampler/step_size.hpp"
#include "numerics/sampler/tree.hpp"

namespace annuli {
namespace {

// Twice as scattered as the curvature suggests, so that R-hat can tell when chains fail to meet; closer in where the
// target falls away much faster than a normal.
Position scattered_start(const LogDensity& target, const Mode& mode, Random& random) {
  std::vector<double> direction(mode.point.size());
  for (double& part : direction) part = random.normal();
  Position peak = position_at(target, mode.point);
  double scatter = 2;
  for (int halvings = 0; halvings < 20; ++halvings, scatter /= 2) {
    std::vector<double> point = mode.point;
    mode.metric.move(point, scatter, direction);
    Position position = position_at(target, std::move(point));
    if (position.log_density > peak.log_density - 10.0 * direction.size()) return position;
  }
  return peak;
}

struct Tuning {
  Metric metric;
  double step;
};

// Four windows. Each tunes the step afresh, and the middle two end with a new metric.
Tuning warm_up(TreeBuilder& tree, Position& position, const Metric& metric, const SamplerOptions& options) {
  struct Window {
    double share;
    bool adapts_metric;
  };
  Tuning tuning{metric, std::pow(metric.size, -0.25)};
  for (const Window window : {Window{0.1, false}, {0.2, true}, {0.45, true}, {0.25, false}}) {
    StepSizeTuner tuner(tuning.step, options.acceptance);
    std::vector<double> points;
    for (int i = 0; i < window.share * options.warmup; ++i) {
      tuner.learn(tree.advance(position, tuning.metric, tuner.step()).acceptance);
      points.insert(points.end(), position.point.begin(), position.point.end());
    }
    tuning.step = tuner.settled_step();
    if (window.adapts_metric && !points.empty()) tuning.metric = adapted(tuning.metric, points);
  }
  return tuning;
}

}  // namespace

Chain run_chain(const LogDensity& target, const Mode& mode, const SamplerOptions& options, Random& random,
                std::span<const Wall> walls) {
  TreeBuilder tree(target, walls, random);
  Position position = scattered_start(target, mode, random);
  Tuning tuning = warm_up(tree, position, mode.metric, options);

  Chain chain;
  int halvings_left = 2;
  while (chain.points.size() < options.draws * mode.point.size()) {
    const Transition transition = tree.advance(position, tuning.metric, tuning.step);
    if (transition.diverged && halvings_left > 0) {
      --halvings_left;
      tuning.step /= 2;
      chain = {};
      continue;
    }
    chain.points.insert(chain.points.end(), position.point.begin(), position.point.end());
    chain.divergences += transition.diverged;
    chain.cut_short += transition.cut_short;
    chain.steps += transition.steps;
  }
  return chain;
}

}  // namespace annuli
