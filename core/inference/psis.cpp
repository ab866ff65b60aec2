#include "inference/psis.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "numerics/simd.hpp"

namespace annuli::inference {
namespace {

constexpr std::size_t kShortestParetoTail = 5;

// The sums of log(1 - theta x) for two thetas. Logs are taken of products of several terms, for they are most of the
// work.
simd::Pair summed_logs(simd::Pair thetas, std::span<const double> excesses, std::size_t terms_in_product) {
  simd::Pair sum{};
  for (std::size_t first = 0; first < excesses.size(); first += terms_in_product) {
    simd::Pair product = simd::both(1);
    for (const double excess : excesses.subspan(first, std::min(terms_in_product, excesses.size() - first)))
      product *= 1 - thetas * excess;
    sum += simd::log(product);
  }
  return sum;
}

}  // namespace

LeaveOneOut::LeaveOneOut(std::size_t draws)
    : tail_(static_cast<std::size_t>(std::ceil(std::min(0.2 * draws, 3 * std::sqrt(draws))))),
      ratios_(draws),
      excesses_(tail_) {
  for (std::size_t rank = 0; rank < tail_; ++rank) log_survivals_.push_back(std::log1p(-(rank + 0.5) / tail_));
  // The quantiles of the prior of Zhang & Stephens (2009), with loo's number of points.
  constexpr std::size_t kLeastGridPoints = 30;
  const std::size_t points = kLeastGridPoints + static_cast<std::size_t>(std::sqrt(tail_));
  for (std::size_t j = 0; j < points; ++j) grid_.push_back((1 - std::sqrt(points / (j + 0.5))) / 3);
  thetas_.resize(points);
  log_likelihoods_.resize(points);
}

// Puts the tail, and the ratio below it, at the end in rising order.
void LeaveOneOut::sort_tail() {
  const auto cutoff = ratios_.end() - tail_ - 1;
  std::nth_element(ratios_.begin(), cutoff, ratios_.end());
  std::sort(cutoff + 1, ratios_.end());
  std::transform(cutoff + 1, ratios_.end(), excesses_.begin(), [&](double ratio) { return ratio - *cutoff; });
}

// Zhang & Stephens (2009): the posterior mean of theta = -shape / scale, under the profile likelihood.
LeaveOneOut::Pareto LeaveOneOut::fit_tail() {
  const double quartile = excesses_[(tail_ + 2) / 4 - 1];
  const double largest = excesses_.back();
  for (std::size_t j = 0; j < grid_.size(); ++j) thetas_[j] = 1 / largest + grid_[j] / quartile;
  if (!std::isfinite(thetas_.front())) return {HUGE_VAL, 0};

  // Each term lies between the first theta's last and the last theta's, and a product must stay within 2^1000 of 1.
  const double widest = std::max({1 - thetas_.front() * largest, 1 / (1 - thetas_.back() * largest), 2.0});
  const auto terms_in_product = static_cast<std::size_t>(std::max(1000 / std::log2(widest), 1.0));
  for (std::size_t j = 0; j < thetas_.size(); j += 2) {
    const std::size_t next = std::min(j + 1, thetas_.size() - 1);
    const simd::Pair thetas{thetas_[j], thetas_[next]};
    const simd::Pair shapes = summed_logs(thetas, excesses_, terms_in_product) / (1.0 * tail_);
    const simd::Pair profile = (simd::log(-thetas / shapes) - shapes - 1) * (1.0 * tail_);
    log_likelihoods_[j] = profile[0];
    log_likelihoods_[next] = profile[1];
  }
  const double highest = *std::max_element(log_likelihoods_.begin(), log_likelihoods_.end());
  double mass = 0;
  double moment = 0;
  for (std::size_t j = 0; j < thetas_.size(); ++j) {
    const double weight = std::exp(log_likelihoods_[j] - highest);
    mass += weight;
    moment += weight * thetas_[j];
  }
  const double theta = moment / mass;
  const double shape = summed_logs(simd::both(theta), excesses_, terms_in_product)[0] / tail_;
  // A weak prior, worth ten draws, shrinks the shape towards a half.
  constexpr double kPriorDraws = 10;
  const Pareto pareto{(shape * tail_ + 0.5 * kPriorDraws) / (tail_ + kPriorDraws), -shape / theta};
  return pareto.scale > 0 ? pareto : Pareto{HUGE_VAL, 0};
}

LeftOut LeaveOneOut::operator()(std::span<const double> log_densities) {
  // The ratios are relative to the largest.
  const double least = *std::min_element(log_densities.begin(), log_densities.end());
  const std::size_t draws = ratios_.size();
  for (std::size_t i = 0; i < draws; i += 2) {
    const std::size_t next = std::min(i + 1, draws - 1);
    const simd::Pair ratios =
        simd::exp2((least - simd::Pair{log_densities[i], log_densities[next]}) * std::numbers::log2e);
    ratios_[i] = ratios[0];
    ratios_[next] = ratios[1];
  }

  Pareto pareto{HUGE_VAL, 0};
  if (tail_ >= kShortestParetoTail) {
    sort_tail();
    pareto = fit_tail();
  }
  // Where a weight is the raw ratio, it cancels the density.
  const std::size_t raw = std::isfinite(pareto.shape) ? draws - tail_ : draws;
  double weighted_densities = raw;
  double weights = std::accumulate(ratios_.begin(), ratios_.begin() + raw, 0.0);
  for (std::size_t i = raw; i < draws; ++i) {
    const double excess = pareto.scale * std::expm1(-pareto.shape * log_survivals_[i - raw]) / pareto.shape;
    const double weight = std::min(ratios_[raw - 1] + excess, 1.0);
    weights += weight;
    weighted_densities += weight / ratios_[i];
  }
  return {least + std::log(weighted_densities / weights), pareto.shape};
}

}  // namespace annuli::inference
