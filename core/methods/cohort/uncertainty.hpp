// The covariance of a fitted model's parameters, and the functions of them whose errors are wanted.
#pragma once

#include "inference/wald.hpp"
#include "methods/cohort/estimates.hpp"
#include "numerics/dot.hpp"

namespace annuli::cohort {

// A function of the parameters.
struct Quantity {
  double value = 0;
  std::vector<double> gradient;
  Status status = Status::kEstimated;
};

// The inverse of an information matrix, or with sampling weights or a design the sandwich estimator (White 1982).
struct Uncertainty {
  SkylineFactor information;
  std::optional<Skyline> scores;
  const ScoreVariance* design;  // Takes the place of `scores`.
  double level;
  double critical_value = kNone;       // The half-width of an interval, in standard errors, without a design.
  std::vector<double> with_retention;  // The covariance of each parameter with r.

  std::vector<double> covariances(const std::vector<double>& gradient) const {
    const std::vector<double> solved = information.solve(gradient);
    if (design != nullptr) return information.solve(design->times(solved));
    return scores ? information.solve(scores->times(solved)) : solved;
  }
  double se(const std::vector<double>& gradient) const {
    return std::sqrt(std::max(0.0, dot(gradient, covariances(gradient))));
  }
  double critical_value_for(const std::vector<double>& gradient) const {
    if (design == nullptr) return critical_value;
    return inference::student_critical_value(level, design->df_along(information.solve(gradient)));
  }
  double design_effect(const std::vector<double>& gradient, double se) const {
    return design != nullptr || scores ? se * se / dot(gradient, information.solve(gradient)) : kNone;
  }
};

// Student's t, scaled up because maximum likelihood divides a sum of squares by the fish, not the degrees of freedom.
double adjusted_t(double level, double fish, double df);

Quantity parameter_at(const Model& model, int index);

// The g (power 1) or q (power 2) that, in each of these years, would have the same effect as their own values: the
// mean weighted by r^(power * years still to come).
Quantity common_value(const Model& model, int in_class, int from, int to, int power);

// Fisher's information says what is determined, and serves for the variances: those on a bound count as free in it,
// since other data would move them off it.
Uncertainty expected_uncertainty(const Model& model, const std::vector<State>& states, double level,
                                 const std::optional<ScoreVariance>& design);

// For K and the means, the observed information, which also sees how far the lengths are from normal. It does not
// exist on a kink, or with K on a bound.
Uncertainty observed_uncertainty(const Model& model, const std::vector<State>& states, Uncertainty uncertainty);

}  // namespace annuli::cohort
