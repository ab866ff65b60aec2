// The regression of the yearly asymptotes on a covariate, with the years as the replicates:
//
//   A(T) = intercept + slope x(T) + u(T),  u(T) ~ Normal(0, tau^2),
//
// where the estimates of A have the covariance that the fit and its sampling design give them.
#pragma once

#include "methods/cohort/estimates.hpp"

namespace annuli::cohort {

// Fewer leave the slope beside a trend no degree of freedom.
inline constexpr int kFewestAsymptotes = 4;

// Whether a step is in the regression, or why not.
enum class StepUse {
  kUsed,
  kNoCovariate,
  kUnknown,
  kImpossible,
  kAssumed  // Across a missing survey, it rests only on the assumption that cohorts do not shrink.
};

// One step, or a run of steps with a common asymptote. The covariate of a run is weighted as its asymptotes are.
struct CovariatePoint {
  int from;
  int to;
  double covariate;
};

struct TestedSlope {
  Estimate estimate;
  double p = kNone;
};

struct CovariateEffect {
  enum Outcome { kFitted, kNoLimits, kTooFew, kNoVariation };
  struct LinePoint {
    double covariate;
    Estimate asymptote;
  };

  Outcome outcome = kFitted;
  std::vector<StepUse> uses;  // By step.
  std::vector<CovariatePoint> points;
  TestedSlope slope;
  Estimate intercept;
  std::vector<LinePoint> line;
  double df = kNone;
  double sd_without = kNone;  // tau, without the covariate.
  double sd_left = kNone;
  double share_explained = kNone;  // Of tau^2. None if there is nothing to explain.

  double trend_correlation = kNone;      // Of the covariate with the year.
  std::optional<TestedSlope> detrended;  // With the year as a further predictor, unless the covariate is linear in it.
  bool has_trend = false;                // The covariate has one, or the asymptotes have one beside it.
  // Where u is clearly correlated from one year to the next: that correlation, and the slope that allows for it.
  std::optional<double> autocorrelation;
  std::optional<TestedSlope> correlated;
};

// By class, of a yearly model. `covariate` is by step.
std::vector<CovariateEffect> covariate_effects(const Model& model, const Estimates& estimates,
                                               const std::optional<ScoreVariance>& design,
                                               const std::vector<double>& covariate, double level);

}  // namespace annuli::cohort
