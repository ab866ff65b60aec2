// Maximum likelihood from several starts, each followed by trust-region Newton steps within the links' bounds.
#pragma once

#include "inference/covariance.hpp"
#include "inference/likelihood.hpp"

namespace annuli::inference {

struct LocalMaximum {
  Eigen::VectorXd point;  // In the links' coordinates.
  double log_likelihood;  // Minus infinity if it could be computed at no start.
  bool converged;
};

// It refers to its likelihood.
struct Maximum : LocalMaximum {
  const Likelihood* likelihood;
  Covariance covariance;  // The inverse of the observed information. A parameter on a bound is taken as known.
  std::vector<LocalMaximum> others;  // The lower peaks that starts converged to, each once, the highest first.

  double value(int place) const { return likelihood->links()[place].value(point[place]); }
  // On a true bound, and not at an end that stands for infinity.
  bool is_on_bound(int place) const;
  // Those that are not fixed.
  int parameters() const;
};

// Each start has a value for each parameter, in its own units. There must be at least one.
Maximum maximise(const Likelihood& likelihood, const std::vector<std::vector<double>>& starts);

// The same search without the covariance: the highest peak, and then the others.
std::vector<LocalMaximum> peaks_from(const Likelihood& likelihood, const std::vector<std::vector<double>>& starts);

// The local maximum that a descent from `start` reaches.
LocalMaximum local_maximum(const Objective& objective, const Eigen::VectorXd& start, double tolerance);

}  // namespace annuli::inference
