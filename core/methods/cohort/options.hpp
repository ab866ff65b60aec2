// The cohort method: how the environment limited growth, year by year (Croll & van Kooten 2022).
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "data/length_bins.hpp"

namespace annuli::cohort {

enum class ClassesBy { kAge, kLength };

// Of a step from one survey to the next: the year whose covariate goes with it.
enum class CovariateYear { kStart, kEnd, kMean };

struct Options {
  bool yearly = true;
  ClassesBy classes_by = ClassesBy::kAge;
  std::vector<double> bounds;  // Rising. Empty for a fit without classes.
  bool shrink = true;
  std::optional<double> max_length;
  std::optional<double> min_age;
  std::optional<double> max_age;
  std::optional<Subsample> subsample;
  CovariateYear covariate_year = CovariateYear::kStart;
  bool jackknife = false;
  double level = 0.95;
};

// A value on a bound is in the lower class.
inline int class_of(const Options& options, double age, double mean_length) {
  const double value = options.classes_by == ClassesBy::kAge ? age : mean_length;
  return static_cast<int>(std::lower_bound(options.bounds.begin(), options.bounds.end(), value) -
                          options.bounds.begin());
}

}  // namespace annuli::cohort
