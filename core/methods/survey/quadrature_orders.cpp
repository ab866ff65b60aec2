#include "methods/survey/quadrature_orders.hpp"

#include <algorithm>

namespace annuli::survey {
namespace {

// In log likelihood, for all blocks together, at the posterior's edge. An error with standard deviation e over the
// posterior moves a posterior mean by at most about e standard deviations.
constexpr double kTolerance = 0.03;

// The candidates, tried in turn. Closer steps would find a cheaper rule, after more trials. The fine orders grow by
// about half, so that the difference between two in a row estimates the error of the first.
constexpr std::array kOrders{1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 18, 22, 27, 33, 40, 50, 64, 80, 100, 125, 160, 200};
constexpr std::array kFineOrders{3, 5, 8, 12, 18, 27, 40, 60, 90, 135, 200, 300};
// Times and lengths.
constexpr std::array<std::pair<int, int>, 11> kGrids{
    {{1, 2}, {2, 2}, {2, 4}, {3, 4}, {3, 6}, {4, 8}, {4, 10}, {5, 12}, {6, 16}, {7, 20}, {7, 26}}};
constexpr std::array kLengths{2, 4, 6, 8, 10, 12, 16, 20, 26};

struct Trial {
  const Model& model;
  SpawningRules& rules;
  std::span<const Growth> check_points;
  double tolerance;
  double pole_offset = 0;

  std::vector<double> values(const Block& block, int order) const {
    Likelihood likelihood(model);
    likelihood.add(block, rules, {order, pole_offset});
    std::vector<double> values;
    Growth gradient;
    for (const Growth& check_point : check_points) values.push_back(likelihood.evaluate(check_point, gradient));
    return values;
  }
};

// The largest error over the check points, relative to that at the mode. A constant error leaves the posterior as it is
// and affects only WAIC, so it counts for less.
double error_between(std::span<const double> found, std::span<const double> reference) {
  constexpr double kConstantErrorDiscount = 10;
  const double at_mode = found[0] - reference[0];
  double error = std::abs(at_mode) / kConstantErrorDiscount;
  for (std::size_t i = 1; i < found.size(); ++i) error = std::max(error, std::abs(found[i] - reference[i] - at_mode));
  return error;
}

// Raises the order until two in a row agree, and returns the values at the second.
std::vector<double> find_fine_order(const Trial& trial, const Block& block, QuadratureOrders& chosen) {
  std::vector<double> values = trial.values(block, kFineOrders.front());
  if (!trial.model.kind.spawned) return values;
  double error = 0;
  for (const int order : std::span(kFineOrders).subspan(1)) {
    std::vector<double> finer = trial.values(block, order);
    error = error_between(values, finer);
    values = std::move(finer);
    chosen.fine_order = order;
    if (error <= trial.tolerance) return values;
  }
  chosen.remaining_error = error;
  return values;
}

// The time since the curve had length 0. For any but the usual curve, it is that since its tangent had.
double time_since_zero(const Model& model, const Growth& growth, double age) {
  if (model.curve.is_usual) return age - growth.curve[kT0];
  constexpr double kAgeStep = 1e-3;
  const double length = model.length_at(growth, age);
  return length > kLeastLength ? kAgeStep * length / std::abs(model.length_at(growth, age + kAgeStep) - length) : 0;
}

// That time at the block's youngest age, rounded to a power of 2 so that blocks share their rules.
double pole_offset_for(const Block& block, const Model& model, const Growth& growth) {
  // In years. The least keeps the log's singularity off the range; beyond the most, the log is nearly linear over it.
  constexpr double kLeastOffset = 0.01;
  constexpr double kMostOffset = 4.0;
  const double time = block.points.front().time;
  const double youngest = block.winters + time - model.spawning.latest(block.winters, time);
  return std::exp2(
      std::round(std::log2(std::clamp(time_since_zero(model, growth, youngest), kLeastOffset, kMostOffset))));
}

QuadratureOrders orders_for_block(Trial trial, const Block& block) {
  constexpr int kAll = 1000;  // An order so high that the block is not condensed further.
  trial.pole_offset = pole_offset_for(block, trial.model, trial.check_points.front());
  QuadratureOrders chosen{kAll, kAll, 1, 1, trial.pole_offset};
  const std::vector<double> reference = find_fine_order(trial, block, chosen);
  chosen.order = chosen.fine_order;
  const auto error_with = [&](int times, int lengths, int order) {
    return error_between(trial.values(condensed(block, times, lengths), order), reference);
  };

  // Part of the tolerance is kept back for the spawning rule.
  constexpr double kGridShare = 0.7;
  const double grid_tolerance = kGridShare * trial.tolerance;
  double error = 0;
  for (const auto& [times, lengths] : kGrids) {
    error = error_with(times, lengths, chosen.order);
    if (error > grid_tolerance) continue;
    chosen.times = times;
    chosen.lengths = lengths;
    break;
  }
  if (error > grid_tolerance && !block.exact) chosen.remaining_error += error;

  // Sets `setting` to the lowest of the choices that meets the tolerance, if any below it does.
  const auto lower = [&](int& setting, std::span<const int> choices, double tolerance) {
    const int before = setting;
    for (const int choice : choices) {
      if (choice >= before) break;
      setting = choice;
      if (error_with(chosen.times, chosen.lengths, chosen.order) <= tolerance) return;
    }
    setting = before;
  };
  if (block.points.front().time != block.points.back().time && error <= grid_tolerance) {
    lower(chosen.times, kOrders, grid_tolerance);
    lower(chosen.lengths, kLengths, grid_tolerance);
  }
  if (trial.model.kind.spawned) lower(chosen.order, kOrders, trial.tolerance);
  return chosen;
}

}  // namespace

std::vector<QuadratureOrders> choose_orders(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                                            std::span<const Growth> check_points) {
  const Trial trial{model, rules, check_points, kTolerance / std::sqrt(blocks.size())};
  std::vector<QuadratureOrders> orders;
  orders.reserve(blocks.size());
  for (const Block& block : blocks) orders.push_back(orders_for_block(trial, block));
  return orders;
}

Likelihood sampling_likelihood(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                               std::span<const QuadratureOrders> orders) {
  Likelihood likelihood(model);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    likelihood.add(condensed(blocks[i], orders[i].times, orders[i].lengths), rules,
                   {orders[i].order, orders[i].pole_offset});
  }
  return likelihood;
}

std::vector<Likelihood> fine_likelihoods(const Model& model, std::span<const Block> blocks, SpawningRules& rules,
                                         std::span<const QuadratureOrders> orders) {
  std::vector<Likelihood> likelihoods(blocks.size(), Likelihood(model));
  for (std::size_t i = 0; i < blocks.size(); ++i)
    likelihoods[i].add(blocks[i], rules, {orders[i].fine_order, orders[i].pole_offset});
  return likelihoods;
}

}  // namespace annuli::survey
