// The covariance of a model's gradient under a sampling design: the middle of the sandwich estimator (Binder 1983).
#pragma once

#include "methods/cohort/cell_errors.hpp"
#include "methods/cohort/model.hpp"
#include "numerics/skyline.hpp"

namespace annuli::cohort {

class ScoreVariance {
 public:
  // Where a model misses a cell, the estimates also move with that cell's share of the catch. A test supposes that the
  // model is right, and balanced ages do not follow the catch, so both leave that out.
  enum Misfit { kWithMisfit, kWithoutMisfit };

  // The model and the errors must outlive it.
  ScoreVariance(const Model& model, const CellErrors& errors, Misfit misfit);

  std::vector<double> times(const std::vector<double>& direction) const;

  // Of the variance along this direction, by Satterthwaite's (1946) rule with each year's units as a stratum.
  double df_along(const std::vector<double>& direction) const;

  // Of a sampled cell's observed mean less its fitted one. Only without misfit.
  double residual_variance(int cell, const SkylineFactor& information) const;

 private:
  struct Product {
    std::vector<double> by_summary;
    double df;
  };

  // The derivatives of a cell's scores for m and v by its summaries.
  struct Slopes {
    std::array<double, kSummaries> of_mean{};
    std::array<double, kSummaries> of_variance{};
  };

  std::vector<double> to_summaries(const std::vector<double>& direction) const;
  std::vector<double> to_parameters(const std::vector<double>& by_summary) const;
  Product covariance_times(const std::vector<double>& by_summary) const;
  void add_model_errors(int year, const std::vector<double>& by_summary, std::vector<double>& product) const;

  const Model* model_;
  const CellErrors* errors_;
  std::vector<State> states_;
  std::vector<Slopes> slopes_;
};

}  // namespace annuli::cohort
