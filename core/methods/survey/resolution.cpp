#include "methods/survey/resolution.hpp"

#include <algorithm>

namespace annuli::survey {
namespace {

// In log likelihood, for all blocks together, at the posterior's edge. An error with standard deviation e over the
// posterior moves a posterior mean by at most about e standard deviations.
constexpr double kTolerance = 0.03;

constexpr std::array kOrders{1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22, 27, 33, 40, 50, 64, 80, 100, 125, 160, 200};
constexpr std::array kFineOrders{3, 5, 8, 12, 18, 27, 40, 60, 90, 135, 200, 300};
// Times and lengths.
constexpr std::array<std::pair<int, int>, 11> kGrids{
    {{1, 2}, {2, 2}, {2, 4}, {3, 4}, {3, 6}, {4, 8}, {4, 10}, {5, 12}, {6, 16}, {7, 20}, {7, 26}}};
constexpr std::array kLengths{2, 4, 6, 8, 10, 12, 16, 20, 26};

struct Trial {
  const Model& model;
  SpawningRules& rules;
  std::span<const Growth> probes;
  double tolerance;
  double bend = 0;

  std::vector<double> values(const Block& block, int order) const {
    Likelihood likelihood(model);
    likelihood.add(block, rules, {order, bend});
    std::vector<double> values;
    Growth gradient;
    for (const Growth& probe : probes) values.push_back(likelihood.evaluate(probe, gradient));
    return values;
  }
};

// An error that is the same everywhere leaves the posterior alone, so it counts for less.
double error_between(std::span<const double> found, std::span<const double> reference) {
  const double at_peak = found[0] - reference[0];
  double error = std::abs(at_peak) / 10;
  for (std::size_t i = 1; i < found.size(); ++i) error = std::max(error, std::abs(found[i] - reference[i] - at_peak));
  return error;
}

// Raises the order until two in a row agree, and returns the values at the second.
std::vector<double> settle_fine_order(const Trial& trial, const Block& block, Resolution& resolution) {
  std::vector<double> values = trial.values(block, kFineOrders.front());
  if (!trial.model.kind.spawned) return values;
  double error = 0;
  for (const int order : std::span(kFineOrders).subspan(1)) {
    std::vector<double> finer = trial.values(block, order);
    error = error_between(values, finer);
    values = std::move(finer);
    resolution.fine_order = order;
    if (error <= trial.tolerance) return values;
  }
  resolution.unresolved = error;
  return values;
}

// A power of 2, so that blocks share their rules.
double bend_for(const Block& block, Spawning spawning, double t0) {
  const double time = block.points.front().time;
  const double youngest = block.winters + time - spawning.latest(block.winters, time);
  return std::exp2(std::round(std::log2(std::clamp(youngest - t0, 0.01, 4.0))));
}

Resolution resolution_for(Trial trial, const Block& block) {
  constexpr int kAll = 1000;
  trial.bend = bend_for(block, trial.model.spawning, trial.probes.front().t0);
  Resolution resolution{kAll, kAll, 1, 1, trial.bend};
  const std::vector<double> reference = settle_fine_order(trial, block, resolution);
  resolution.order = resolution.fine_order;
  const auto error_with = [&](int times, int lengths, int order) {
    return error_between(trial.values(condensed(block, times, lengths), order), reference);
  };

  // Part of the tolerance is kept back for the spawning rule.
  const double grid_tolerance = 0.7 * trial.tolerance;
  double error = 0;
  for (const auto& [times, lengths] : kGrids) {
    error = error_with(times, lengths, resolution.order);
    if (error > grid_tolerance) continue;
    resolution.times = times;
    resolution.lengths = lengths;
    break;
  }
  if (error > grid_tolerance && !block.exact) resolution.unresolved += error;

  const auto lower = [&](int& setting, std::span<const int> choices, double tolerance) {
    const int before = setting;
    for (const int choice : choices) {
      if (choice >= before) break;
      setting = choice;
      if (error_with(resolution.times, resolution.lengths, resolution.order) <= tolerance) return;
    }
    setting = before;
  };
  if (block.points.front().time != block.points.back().time && error <= grid_tolerance) {
    lower(resolution.times, kOrders, grid_tolerance);
    lower(resolution.lengths, kLengths, grid_tolerance);
  }
  if (trial.model.kind.spawned) lower(resolution.order, kOrders, trial.tolerance);
  return resolution;
}

}  // namespace

std::vector<Resolution> resolutions_for(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                                        std::span<const Growth> probes) {
  const Trial trial{model, rules, probes, kTolerance / std::sqrt(blocks.size())};
  std::vector<Resolution> resolutions;
  resolutions.reserve(blocks.size());
  for (const Block& block : blocks) resolutions.push_back(resolution_for(trial, block));
  return resolutions;
}

Likelihood sampling_likelihood(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                               std::span<const Resolution> resolutions) {
  Likelihood likelihood(model);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    likelihood.add(condensed(blocks[i], resolutions[i].times, resolutions[i].lengths), rules,
                   {resolutions[i].order, resolutions[i].bend});
  }
  return likelihood;
}

Likelihood fine_likelihood(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                           std::span<const Resolution> resolutions) {
  Likelihood likelihood(model);
  for (std::size_t i = 0; i < blocks.size(); ++i)
    likelihood.add(blocks[i], rules, {resolutions[i].fine_order, resolutions[i].bend});
  return likelihood;
}

}  // namespace annuli::survey
