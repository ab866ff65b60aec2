// A fitted model in the user's terms: which parameters the data determine, and their intervals.
#pragma once

#include "data/estimate.hpp"
#include "inference/ranking.hpp"
#include "methods/cohort/score_variance.hpp"

namespace annuli::cohort {

enum class Status {
  kEstimated,
  kBound,     // On the edge of its range.
  kCommon,    // The data fix only a weighted sum over several years. This is the value if those years were alike.
  kBorrowed,  // Fixed at the typical value for its age.
  kUnknown,
  kImpossible  // The best fit has a value that no fish could, so the estimate is withheld.
};

struct Parameter {
  Estimate estimate;
  Status status = Status::kUnknown;
  double withheld = kNone;       // The value that was impossible.
  double design_effect = kNone;  // Its variance over that from as many independent fish of equal weight.

  void withhold() { *this = {{}, Status::kImpossible, estimate.value}; }
};

struct Pair {
  Parameter mean;
  Parameter variance;
  int steps = 1;  // Of an asymptote: the years in the run that shares its mean.
};

struct Estimates {
  Form form;
  bool converged;
  double log_likelihood;
  int parameters;  // As many as the data can tell apart.
  Parameter k;
  std::vector<std::vector<Pair>> asymptotes;   // By class, then by year; one year for a constant asymptote.
  std::vector<Pair> starts;                    // By cohort.
  std::optional<double> effective_parameters;  // Under a design.

  const Pair& asymptote(int in_class, int year_index) const {
    return asymptotes[in_class][form.yearly ? year_index : 0];
  }
  double aic() const { return inference::aic(log_likelihood, effective_parameters.value_or(parameters)); }
};

// If K is unknown, then so is every other parameter. With `design`, the intervals follow it.
Estimates estimates_of(const Model& model, double level, const std::optional<ScoreVariance>& design = std::nullopt);

// The standard deviation that lengths would reach under this variance of the asymptote: sqrt(K B / 2).
double long_run_spread(const Estimates& estimates, const Pair& asymptote);

}  // namespace annuli::cohort
