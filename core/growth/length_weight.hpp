// The length-weight relation, weight = a length^b, by least squares of log weight on log length. That line gives the
// median weight, so a is multiplied by exp(sigma^2 / 2) to give the mean (Sprugel 1983).
//
// Choosing fish by their length, as gear and subsampling do, does not bias a regression on length, so the fish are not
// raised. Sampling weights count. With those or with clusters, the covariance is the jackknife's.
#pragma once

#include <optional>
#include <span>

#include "data/estimate.hpp"
#include "data/sample.hpp"
#include "inference/outliers.hpp"

namespace annuli {

struct LengthWeight {
  std::vector<std::uint32_t> rows;  // Of the sample: those with a weight and a length above 0.
  double fish = 0;
  double df = 0;  // Of its intervals.
  double shortest = HUGE_VAL;
  double longest = 0;
  double centre = 0;              // The mean log length.
  double level = 0;               // The log of the mean weight there.
  double power = 0;               // b.
  double sigma = 0;               // Of log weight.
  double log_length_squares = 0;  // About the centre.
  double level_variance = 0;
  double power_variance = 0;
  double covariance = 0;

  double log_weight_at(double log_length) const { return level + power * (log_length - centre); }
  double log_weight_se(double log_length) const;
  // The mean weight of fish of this length. At a length of 1 it is a.
  Estimate weight_at(double length, double confidence) const;
  Estimate power_estimate(double confidence) const;
};

// By the code of the role `group`, or just one. None for a group with under three weighed fish, or all of one length.
std::vector<std::optional<LengthWeight>> fit_length_weight(const Sample& sample);

// Rows of the sample, with their externally studentised residuals .
std::vector<inference::Outlier> weight_outliers(const LengthWeight& relation, const Sample& sample);

}  // namespace annuli
