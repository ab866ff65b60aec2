// The nonparametric bootstrap, with percentile intervals (Efron & Tibshirani 1993). It resamples mean-centred
// residuals, fish within their groups, or the units of a sampling design.
#pragma once

#include "data/estimate.hpp"
#include "methods/curve/quantity.hpp"
#include "numerics/random.hpp"

namespace annuli::curve {

class Bootstrap {
 public:
  Bootstrap(const Fit& fit, const Data& data, Resample resample);

  // None if the replicate could not be fitted.
  std::optional<Coordinates> replicate(Random& random) const;

 private:
  // Draws the index of an item in proportion to its count of fish.
  class Urn {
   public:
    Urn() = default;
    explicit Urn(const std::vector<double>& counts);
    std::size_t draw(Random& random) const;

   private:
    Categorical by_count_;
    std::vector<std::uint32_t> items_;  // One a fish, while there are few enough.
  };

  struct Fitted {
    double length;
    double relative_sigma;  // Residuals are divided by it before they are pooled.
  };

  Moments drawn_residuals(double fish, Random& random) const;
  std::vector<AgeCell> with_drawn_residuals(std::size_t group, Random& random) const;
  std::vector<double> drawn_weights(Random& random) const;
  std::optional<Coordinates> refit(const Model& model) const;

  const Fit& fit_;
  const Data& data_;
  Resample resample_;
  std::vector<double> residuals_;
  std::array<double, 5> residual_moments_{};
  Urn urn_;
  std::vector<std::vector<Fitted>> fitted_;  // By group and cell.
};

// Each one's lower and upper limit. A replicate in which a quantity is infinite counts, at that end.
// Under a sampling design the percentiles are expanded to those of Student's t (Hesterberg 2015).
std::vector<Estimate> percentile_limits(std::span<const Quantity> quantities, const Fit& fit,
                                        const std::vector<Coordinates>& replicates, double level);

}  // namespace annuli::curve
