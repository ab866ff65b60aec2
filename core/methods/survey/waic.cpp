#include "methods/survey/waic.hpp"

#include <algorithm>
#include <numbers>

#include "data/moments.hpp"
#include "numerics/dot.hpp"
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

}  // namespace

Waic waic_of(const Survey& survey, const Model& model, const FitSetup& setup, const Draws& draws) {
  SpawningRules rules(model.spawning, model.clock.knots);
  Likelihood fine = fine_likelihood(model, survey.blocks, rules, setup.orders);
  Likelihood sampled = sampling_likelihood(model, survey.blocks, rules, setup.orders);
  Waic waic{.counts = fine.counts()};

  // The Monte Carlo error of WAIC is about 0.3 with 1,000 draws, and 0.6 with 250.
  constexpr std::size_t kLeastWaicDraws = 250;
  constexpr std::size_t kMostWaicDraws = 1000;
  constexpr std::size_t kTermBudget = 40'000'000;  // Between those, the draws are limited by their cost.
  const std::vector<Growth> growths =
      growth_in(model, draws, std::clamp<std::size_t>(kTermBudget / fine.terms(), kLeastWaicDraws, kMostWaicDraws));
  PointDensities densities;
  PointSums integrated;
  PointSums given_spawning;
  Moments errors;
  double mean_log_given_spawning = 0;
  for (const Growth& growth : growths) {
    fine.evaluate_points(growth, densities);
    integrated.add(densities.log_density);
    given_spawning.add(densities.log_mean_given_spawning);
    mean_log_given_spawning += dot(waic.counts, densities.mean_log_given_spawning) / growths.size();
    Growth gradient;
    errors.add(sampled.evaluate(growth, gradient) - dot(waic.counts, densities.log_density));
  }

  // The paper's form is -2 (lppd - p), with p = 2 (lppd - mean log density): 2 lppd - 4 mean log density. The lppd is
  // the sum over fish of the log of the mean density.
  waic.published = -4 * mean_log_given_spawning;
  constexpr double kHighVariance = 0.4;  // Vehtari et al. (2017).
  for (std::size_t i = 0; i < waic.counts.size(); ++i) {
    const double count = waic.counts[i];
    const double variance = integrated.variance(i);
    // The density of length is that of log length over the length.
    waic.parts.push_back(-2 * (integrated.log_mean_exp(i) - fine.log_lengths()[i] - variance));
    waic.value += count * waic.parts.back();
    waic.penalty += count * variance;
    waic.published += 2 * count * given_spawning.log_mean_exp(i);
    if (variance > kHighVariance) waic.high_variance_count += count;
  }
  waic.high_variance_count = std::max(std::round(waic.high_variance_count), 0.0);
  waic.likelihood_error = std::sqrt(errors.squares / errors.weight);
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
