// The mean, variance and skewness of length at each age, and where the variance comes from.
#pragma once

#include <optional>

#include "methods/partition/parameters.hpp"

namespace annuli::partition {

struct LengthMoments {
  double mean = 0;
  double individual = 0;  // The variance of the mean given k.
  double luck = 0;        // The mean of the variance that the steps add, given k.
  double start = 0;       // What is left of the variance of the starting length.
  double measurement = 0;
  double third = 0;  // Central.

  double variance() const { return individual + luck + start + measurement; }
  double skewness() const { return third / std::pow(variance(), 1.5); }
  // Of the variance due to growth.
  double individual_share() const { return individual / (individual + luck); }
  // Of the whole variance, for one of kTerms.
  double share_of(Name term) const { return (term == kSdX0 ? start : measurement) / variance(); }
};

// By age, from 0 to `oldest`: of the fish caught in `year`, or without it of fish that live through usual years.
std::vector<LengthMoments> moments_by_age(const Parameters& parameters, int oldest, std::optional<int> year = {});

}  // namespace annuli::partition
