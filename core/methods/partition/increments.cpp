#include "methods/partition/increments.hpp"

#include <algorithm>

#include "numerics/distributions.hpp"
#include "numerics/sampler/marginal.hpp"
#include "numerics/summaries.hpp"

namespace annuli::partition {
namespace {

// A quantile of k / K, by Wilson & Hilferty (1931). From the 10th percentile to the 90th it is within 0.5 % up to a
// cvK of 0.7, and unlike an inversion it stays quick as cvK goes to 0.
double k_ratio(double cv_k, double normal_score) {
  const double root = 1 + cv_k * (normal_score / 3 - cv_k / 9);
  return root * root * root;
}

}  // namespace

std::vector<Increment> increments_of(const std::vector<Parameters>& draws, double longest, double level) {
  constexpr std::size_t kDraws = 2000;
  constexpr int kLengths = 13;    // The lines are straight, and their intervals nearly so.
  constexpr double kReach = 1.5;  // Times the longest fish.
  std::vector<Increment> increments;
  for (const int percentile : {10, 50, 90}) {
    const double normal_score = normal_quantile(percentile / 100.0);
    std::vector<double> x0s;
    std::vector<double> ks;
    std::vector<double> shares;  // Of the way to the asymptote.
    std::vector<double> gains;
    for (const std::size_t index : thinned(draws.size(), kDraws)) {
      const Parameters& draw = draws[index];
      const double ratio = k_ratio(draw[kCvK], normal_score);
      x0s.push_back(draw[kX0]);
      ks.push_back(draw[kK] * ratio);
      shares.push_back(-std::expm1(-ks.back()));
      gains.push_back(draw[kLinf] * std::pow(ratio, draw[kPsi] - 1) * shares.back());
    }
    const double to = std::min(mean_of(gains) / mean_of(shares), kReach * longest);
    const double from = mean_of(x0s) < to ? mean_of(x0s) : 0;
    for (const double length : evenly_spaced(from, to, kLengths)) {
      std::vector<double> values(gains.size());
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = gains[i] - shares[i] * length;
      increments.push_back({percentile, mean_of(ks), length, estimate_of(std::move(values), level)});
    }
  }
  return increments;
}

}  // namespace annuli::partition
