#include "methods/survey/waic.hpp"

#include <algorithm>
#include <numbers>

#include "data/moments.hpp"
#include "inference/psis.hpp"
#include "numerics/simd.hpp"

namespace annuli::survey {
namespace {

// Sums over the draws of one value at each point. They are shifted by the first draw's value, so that the variance does
// not cancel and the exponentials do not overflow.
class PointSums {
 public:
  void add(const std::vector<double>& values) {
    constexpr double kLargestExponent = 600;  // exp() overflows above 709.
    if (draws_++ == 0) {
      first_ = values;
      for (auto* sums : {&sums_, &squares_, &exponentials_}) sums->resize(values.size());
    }
    for (std::size_t i = 0; i < values.size(); i += 2) {
      const simd::Pair change = simd::load(&values[i]) - simd::load(&first_[i]);
      const simd::Pair capped = -simd::larger(-change, simd::both(-kLargestExponent));
      simd::store(&sums_[i], simd::load(&sums_[i]) + change);
      simd::store(&squares_[i], simd::load(&squares_[i]) + change * change);
      simd::store(&exponentials_[i], simd::load(&exponentials_[i]) + simd::exp2(capped * std::numbers::log2e));
    }
  }

  double variance(std::size_t i) const { return (squares_[i] - sums_[i] * sums_[i] / draws_) / (draws_ - 1); }
  double log_mean_exp(std::size_t i) const { return first_[i] + std::log(exponentials_[i] / draws_); }

 private:
  double draws_ = 0;
  std::vector<double> first_;
  std::vector<double> sums_;
  std::vector<double> squares_;
  std::vector<double> exponentials_;
};

// A sum over the points of count times value, carried from block to block.
void add_counted(simd::Pair& sum, const std::vector<double>& counts, const std::vector<double>& values) {
  for (std::size_t i = 0; i < counts.size(); i += 2) sum += simd::load(&counts[i]) * simd::load(&values[i]);
}

// `log_mean_density` is that of log length, over the whole posterior.
void add_left_out(Loo& loo, const FishCell& fish, inference::LeftOut left_out, double log_mean_density) {
  // A point of a condensed block can stand for almost no fish. One that stands for an outlier has more than this.
  constexpr double kLeastFishAtPoint = 0.25;
  loo.value -= 2 * fish.count * (left_out.log_density - std::log(fish.length));
  loo.penalty += fish.count * (log_mean_density - left_out.log_density);
  if (fish.count < kLeastFishAtPoint) return;
  if (left_out.pareto_k > inference::kHighestParetoK) loo.high_k_count += fish.count;
  if (left_out.pareto_k <= loo.pareto_k) return;
  loo.pareto_k = left_out.pareto_k;
  loo.worst = fish;
}

// Takes one block at a time, so that it holds the densities in every draw of only a few hundred points.
class Scorer {
 public:
  explicit Scorer(std::vector<Growth> draws) : draws_(std::move(draws)) {}

  void add(Likelihood& block, double winters) {
    constexpr double kHighVariance = 0.4;  // Vehtari et al. (2017).
    const std::vector<double>& counts = block.counts();
    PointSums integrated;
    PointSums given_spawning;
    by_point_.resize(counts.size() * draws_.size());
    for (std::size_t draw = 0; draw < draws_.size(); ++draw) {
      block.evaluate_points(draws_[draw], densities_);
      integrated.add(densities_.log_density);
      given_spawning.add(densities_.log_mean_given_spawning);
      add_counted(log_likelihoods_[draw], counts, densities_.log_density);
      add_counted(mean_logs_given_spawning_[draw], counts, densities_.mean_log_given_spawning);
      for (std::size_t i = 0; i < counts.size(); ++i) by_point_[i * draws_.size() + draw] = densities_.log_density[i];
    }
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const double count = waic_.counts.emplace_back(counts[i]);
      const double variance = integrated.variance(i);
      const double log_length = block.log_lengths()[i];
      // The density of length is that of log length over the length.
      waic_.parts.push_back(-2 * (integrated.log_mean_exp(i) - log_length - variance));
      waic_.value += count * waic_.parts.back();
      waic_.penalty += count * variance;
      if (variance > kHighVariance) waic_.high_variance_count += count;
      published_parts_.push_back(2 * count * given_spawning.log_mean_exp(i));
      if (count == 0) continue;
      add_left_out(waic_.loo, {winters, block.times()[i], std::exp(log_length), count},
                   leave_out_({&by_point_[i * draws_.size()], draws_.size()}), integrated.log_mean_exp(i));
    }
  }

  // `sampled` is the likelihood that the sampler used.
  Waic finish(Likelihood& sampled) {
    Moments errors;
    double mean_log_given_spawning = 0;
    for (std::size_t draw = 0; draw < draws_.size(); ++draw) {
      mean_log_given_spawning += simd::total(mean_logs_given_spawning_[draw]) / draws_.size();
      Growth gradient;
      errors.add(sampled.evaluate(draws_[draw], gradient) - simd::total(log_likelihoods_[draw]));
    }
    // The paper's form is -2 (lppd - p), with p = 2 (lppd - mean log density): 2 lppd - 4 mean log density. The lppd is
    // the sum over fish of the log of the mean density.
    waic_.published = std::accumulate(published_parts_.begin(), published_parts_.end(), -4 * mean_log_given_spawning);
    waic_.high_variance_count = std::max(std::round(waic_.high_variance_count), 0.0);
    if (waic_.loo.high_k_count > 0) waic_.loo.high_k_count = std::max(std::round(waic_.loo.high_k_count), 1.0);
    waic_.likelihood_error = std::sqrt(errors.squares / errors.weight);
    return std::move(waic_);
  }

 private:
  std::vector<Growth> draws_;
  inference::LeaveOneOut leave_out_{draws_.size()};
  Waic waic_{};
  std::vector<double> published_parts_;
  // By draw.
  std::vector<simd::Pair> log_likelihoods_ = std::vector<simd::Pair>(draws_.size());
  std::vector<simd::Pair> mean_logs_given_spawning_ = std::vector<simd::Pair>(draws_.size());
  // Working space.
  PointDensities densities_;
  std::vector<double> by_point_;
};

}  // namespace

Waic waic_of(const Survey& survey, const Model& model, const FitSetup& setup, const Draws& draws) {
  SpawningRules rules(model.spawning, model.clock.knots);
  std::vector<Likelihood> blocks = fine_likelihoods(model, survey.blocks, rules, setup.orders);
  std::size_t terms = 0;
  for (const Likelihood& block : blocks) terms += block.terms();

  // The Monte Carlo error of WAIC is about 0.3 with 1,000 draws, and 0.6 with 250.
  constexpr std::size_t kLeastWaicDraws = 250;
  constexpr std::size_t kMostWaicDraws = 1000;
  constexpr std::size_t kTermBudget = 40'000'000;  // Between those, the draws are limited by their cost.
  Scorer scorer(growth_in(model, draws, std::clamp<std::size_t>(kTermBudget / terms, kLeastWaicDraws, kMostWaicDraws)));
  for (std::size_t i = 0; i < blocks.size(); ++i) scorer.add(blocks[i], survey.blocks[i].winters);
  Likelihood sampled = sampling_likelihood(model, survey.blocks, rules, setup.orders);
  Waic waic = scorer.finish(sampled);
  for (const QuadratureOrders& block : setup.orders) waic.likelihood_error += block.remaining_error;
  return waic;
}

double standard_error_between(const Waic& first, const Waic& second) {
  const double fish = std::accumulate(first.counts.begin(), first.counts.end(), 0.0);
  const double mean = (first.value - second.value) / fish;
  double squares = 0;
  for (std::size_t i = 0; i < first.counts.size(); ++i) {
    const double gap = first.parts[i] - second.parts[i] - mean;
    squares += first.counts[i] * gap * gap;
  }
  return std::sqrt(std::max(squares, 0.0) * fish / (fish - 1));
}

}  // namespace annuli::survey
