#include "numerics/sampler/diagnostics.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "numerics/distributions.hpp"
#include "numerics/summaries.hpp"

namespace annuli {
namespace {

constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

// The halves of each chain, as chains. The middle draw of an odd chain is dropped.
std::vector<double> split_chains(std::span<const double> draws, std::size_t chains) {
  const std::size_t length = draws.size() / chains;
  std::vector<double> halves;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    if (length % 2 == 0 || i % length != length / 2) halves.push_back(draws[i]);
  }
  return halves;
}

// Rank normalisation by Blom's (1958) normal scores, quantile((rank - 3/8) / (n + 1/4)). Ties share their mean rank.
std::vector<double> normal_scores(std::vector<double> values) {
  std::vector<std::pair<double, std::size_t>> order;
  order.reserve(values.size());
  for (const double value : values) order.emplace_back(value, order.size());
  std::sort(order.begin(), order.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t first = 0; first < order.size();) {
    std::size_t end = first + 1;
    while (end < order.size() && order[end].first == order[first].first) ++end;
    const double score = normal_quantile(((first + 1 + end) / 2.0 - 0.375) / (order.size() + 0.25));
    for (; first < end; ++first) values[order[first].second] = score;
  }
  return values;
}

class CentredChains {
 public:
  CentredChains(std::vector<double> values, std::size_t chains)
      : values_(std::move(values)), length_(values_.size() / chains) {
    std::vector<double> means;
    for (std::size_t first = 0; first < values_.size(); first += length_) {
      const std::span chain(&values_[first], length_);
      means.push_back(mean_of(chain));
      for (double& value : chain) value -= means.back();
    }
    const double variance = autocovariance(0);
    within_ = variance * length_ / (length_ - 1.0);
    pooled_ = variance + std::pow(sd_of(means), 2);
  }

  double rhat() const { return std::sqrt(pooled_ / within_); }

  // Geyer's (1992) initial monotone sequence estimator: sums pairs of consecutive autocorrelations while they are
  // positive, each capped by the pair before.
  double effective_size() const {
    if (!(pooled_ > 0)) return kUndefined;
    double even = 1;
    double pair = even + autocorrelation(1);
    double least_pair = pair;
    double sum = 0;
    for (std::size_t lag = 2; lag + 3 < length_ && pair > 0; lag += 2) {
      least_pair = std::min(least_pair, pair);
      sum += least_pair;
      even = autocorrelation(lag);
      pair = even + autocorrelation(lag + 1);
    }
    const double autocorrelation_time = 2 * sum - 1 + (pair >= 0 || even > 0 ? even : 0);
    // Antithetic chains can give a time near 0, so the effective size of n draws is capped at n log10(n).
    return values_.size() / std::max(autocorrelation_time, 1 / std::log10(values_.size()));
  }

 private:
  double autocovariance(std::size_t lag) const {
    double sum = 0;
    for (const double* chain = values_.data(); chain < values_.data() + values_.size(); chain += length_) {
      sum = std::inner_product(chain + lag, chain + length_, chain, sum);
    }
    return sum / values_.size();
  }
  double autocorrelation(std::size_t lag) const { return 1 - (within_ - autocovariance(lag)) / pooled_; }

  std::vector<double> values_;
  std::size_t length_;
  double within_;
  double pooled_;
};

}  // namespace

Diagnostics diagnose(std::span<const double> draws, std::size_t chains) {
  std::vector<double> all(draws.begin(), draws.end());
  const std::vector<double> halves = split_chains(draws, chains);
  const CentredChains bulk(normal_scores(halves), 2 * chains);

  const double median = quantile(all, 0.5);
  std::vector<double> folded = halves;
  for (double& value : folded) value = std::abs(value - median);
  const CentredChains spread(normal_scores(std::move(folded)), 2 * chains);

  // The tail ESS is the lesser of those of the 5 % and 95 % quantiles.
  constexpr double kLowerTail = 0.05;
  constexpr double kUpperTail = 0.95;
  const auto tail_size = [&](double probability) {
    const double limit = quantile(all, probability);
    std::vector<double> below = halves;
    for (double& value : below) value = value <= limit ? 1 : 0;
    return CentredChains(std::move(below), 2 * chains).effective_size();
  };
  return {std::fmax(bulk.rhat(), spread.rhat()), bulk.effective_size(),
          std::fmin(tail_size(kLowerTail), tail_size(kUpperTail))};
}

}  // namespace annuli
