// Finds the global optimum without starting values.
//
// With K fixed, the anchored curve (see model.hpp) is linear or nearly so in its other coordinates. So RSS is evaluated
// on a grid of K, and each local minimum starts a Levenberg-Marquardt fit. A model in the reported parameters starts
// from the results of that grid search.
#pragma once

#include "methods/curve/minimise.hpp"

namespace annuli::curve {

struct Fit {
  Model model;
  Optimum optimum;
  std::vector<Coordinates> starts;  // Over a wide range of K, for later searches that may have several local minima.

  GroupCurve curve(std::size_t group) const { return {model, group, optimum.coordinates[group]}; }
  std::size_t parameters() const { return model.design.parameter_count(model.parts.size()); }
  double df() const { return model.fish - parameters(); }
};

// `related` are fits of the same curve, such as those nested in this one, to start from as well.
Fit fit_design(const Design& design, const Data& data, const std::vector<const Fit*>& related = {});

// How well a fit does, in the units of the file. Sigma counts as a parameter.
struct Goodness {
  double rss;
  double sigma;
  double log_likelihood;
  double aic;
  double aicc;
  std::size_t parameters;
};
Goodness goodness_of(const Fit& fit, const Data& data);

// Whether the fish lie on the curve to within rounding.
inline bool is_exact(const Fit& fit) {
  // Residuals of a billionth of the length.
  constexpr double kExactMeanSquare = 1e-18;
  return fit.optimum.objective < kExactMeanSquare * fit.model.fish;
}

}  // namespace annuli::curve
