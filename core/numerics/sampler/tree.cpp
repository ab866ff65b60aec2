#include "numerics/sampler/tree.hpp"

#include <algorithm>

namespace annuli {
namespace {

constexpr double kDivergentEnergy = 1000;

double log_of_sum(double a, double b) { return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b))); }

// Whether the momenta at both ends still point along the summed momentum, part + rest.
bool heads_on(std::span<const double> first, std::span<const double> last, std::span<const double> part,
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

void TreeBuilder::begin_path(Path& path, const Particle& particle, double log_weight) {
  path.first_momentum = path.last_momentum = path.momentum_sum = particle.momentum;
  path.chosen = particle.position;
  path.log_weight = log_weight;
}

// Appends `next`, and tells whether the path has yet to turn. The two checks across the seam catch a path that has gone
// full circle, as those on a normal target can.
bool TreeBuilder::join(Path& path, Path& next) {
  const bool open = heads_on(path.first_momentum, next.last_momentum, path.momentum_sum, next.momentum_sum) &&
                    heads_on(path.first_momentum, next.first_momentum, path.momentum_sum, next.first_momentum) &&
                    heads_on(path.last_momentum, next.last_momentum, next.momentum_sum, path.last_momentum);
  for (std::size_t i = 0; i < path.momentum_sum.size(); ++i) path.momentum_sum[i] += next.momentum_sum[i];
  path.last_momentum.swap(next.last_momentum);
  return open;
}

// Takes 2^depth steps. False when they diverge or turn, and must be thrown away.
bool TreeBuilder::walk(int depth, Particle& particle, Path& path) {
  if (depth == 0) {
    leapfrog(target_, walls_, *metric_, step_, particle);
    const double log_weight = first_energy_ - particle.energy();
    ++transition_.steps;
    transition_.acceptance += log_weight > 0 ? 1 : std::exp(log_weight);
    transition_.diverged = !(log_weight > -kDivergentEnergy);
    begin_path(path, particle, log_weight);
    return !transition_.diverged;
  }
  Path& next = spare_[depth];
  if (!walk(depth - 1, particle, path) || !walk(depth - 1, particle, next)) return false;
  path.log_weight = log_of_sum(path.log_weight, next.log_weight);
  if (random_.uniform() < std::exp(next.log_weight - path.log_weight)) std::swap(path.chosen, next.chosen);
  return join(path, next);
}

Transition TreeBuilder::advance(Position& position, const Metric& metric, double step) {
  metric_ = &metric;
  transition_ = {};
  ends_[0].position = position;
  ends_[0].momentum.resize(metric.size);
  for (double& momentum : ends_[0].momentum) momentum = random_.normal();
  ends_[1] = ends_[0];
  first_energy_ = ends_[0].energy();
  begin_path(whole_, ends_[0], 0);

  Path& next = spare_[kDeepest];
  bool forwards = true;
  int depth = 0;
  for (; depth < kDeepest; ++depth) {
    if (random_.uniform() < 0.5) {
      forwards = !forwards;
      whole_.first_momentum.swap(whole_.last_momentum);
    }
    step_ = forwards ? step : -step;
    if (!walk(depth, ends_[forwards ? 1 : 0], next)) break;
    // Favouring the new half moves the chain further, and still leaves the target unchanged.
    if (random_.uniform() < std::exp(next.log_weight - whole_.log_weight)) std::swap(whole_.chosen, next.chosen);
    whole_.log_weight = log_of_sum(whole_.log_weight, next.log_weight);
    if (!join(whole_, next)) break;
  }
  std::swap(position, whole_.chosen);
  transition_.cut_short = depth == kDeepest;
  transition_.acceptance /= transition_.steps;
  return transition_;
}

}  // namespace annuli
