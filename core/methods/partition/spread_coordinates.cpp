#include "methods/partition/spread_coordinates.hpp"

namespace annuli::partition {
namespace {

// A soft upper bound: y = exp(free) becomes y / (1 + (y / upper)^4)^(1/4). That is y itself until near the bound, so
// the arc keeps its shape. The slope by `free` is value * damping, whose log has the derivative 5 damping - 4.
Spreads::Part part_at(const Prior& prior, double free, double& log_density) {
  const double y = std::exp(free);
  const double square = (y / prior.bounds.upper) * (y / prior.bounds.upper);
  const double damping = 1 / (1 + square * square);
  const double value = y * std::sqrt(std::sqrt(damping));
  const ValueAndSlope density = log_prior(prior, value);
  log_density += density.value + std::log(value * damping);
  return {value, value * damping, density.slope * value * damping + 5 * damping - 4};
}

}  // namespace

// To first order, d log length / d log k = psi - 1 + K t / (exp(K t) - 1), and luck gives length the squared
// coefficient of variation cvW^2 tanh(K / 2) / tanh(K t / 2).
SpreadCoordinates spread_coordinates(const Cells& cells, double k, const Prior& cv_k, const Prior& cv_w) {
  // Keeps c above 0 at every psi, as when all fish have one age. It affects only the speed of sampling.
  constexpr double kLeastC = 0.01;
  Moments neutral;  // The psi at which k has no effect on length.
  for (const Survey& survey : cells.surveys) {
    for (const AgeCell& cell : survey.cells) {
      neutral.add(1 - k * cell.age / std::expm1(k * cell.age),
                  cell.lengths.weight / cells.fish * std::tanh(k * cell.age / 2) / std::tanh(k / 2));
    }
  }
  return {cv_k, cv_w, neutral.weight, neutral.mean, neutral.squares + kLeastC};
}

// Both changes of variable are shears, whose Jacobians are 1.
Spreads spreads_at(const SpreadCoordinates& coordinates, double total, double ratio, double psi) {
  const double off = psi - coordinates.centre;
  const double c = coordinates.curvature * off * off + coordinates.least;
  const double odds = std::exp(2 * ratio);
  const double free_w = total - std::log(1 + odds) / 2;
  Spreads spreads{.log_density = 0, .share = odds / (1 + odds), .shift_by_psi = -coordinates.curvature * off / c};
  spreads.cv_k = part_at(coordinates.cv_k, free_w + ratio - std::log(c) / 2, spreads.log_density);
  spreads.cv_w = part_at(coordinates.cv_w, free_w, spreads.log_density);
  return spreads;
}

SpreadGradient spread_gradient(const Spreads& spreads, double by_cv_k, double by_cv_w) {
  const double by_free_k = by_cv_k * spreads.cv_k.slope + spreads.cv_k.log_density_slope;
  const double by_total = by_free_k + by_cv_w * spreads.cv_w.slope + spreads.cv_w.log_density_slope;
  return {by_total, by_free_k - spreads.share * by_total, by_free_k * spreads.shift_by_psi};
}

}  // namespace annuli::partition
