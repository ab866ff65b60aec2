// The covariance of a fit that is not plain least squares: from the observed information, and under a sampling design
// by the jackknife or by linearisation (Binder 1983).
#pragma once

#include "methods/curve/likelihood.hpp"

namespace annuli::curve {

struct Uncertainty {
  Uncertainty(const Model& fitted, const Optimum& optimum, const Data& data);

  Layout layout;
  // Both are NaN throughout where the likelihood has no peak.
  Eigen::MatrixXd model;   // The inverse of the observed information.
  Eigen::MatrixXd design;  // The same, without a sampling design.
  bool has_design;
  // The jackknife's, if that gave the covariance.
  struct Refit {
    Coordinates coordinates;
    double factor;
  };
  std::vector<Refit> refits;
  // Of the design, one fewer than the units with aged fish: in all, and in each group.
  double df = 0;
  std::vector<double> group_df;
  // The sum of the design effects of the curves' parameters, which is their penalty in AIC (Lumley & Scott 2015).
  double effective_parameters = 0;
};

// The eigenvalues of the model's covariance of some contrasts, inverted, times the design's (Rao & Scott 1984).
struct DesignEffects {
  double sum;
  double sum_of_squares;
};

// A column of `contrasts` is the gradient of one. NaN if the data do not determine them.
DesignEffects design_effects_of(const Uncertainty& uncertainty, const Eigen::MatrixXd& contrasts);

}  // namespace annuli::curve
