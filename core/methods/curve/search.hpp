// Finds the global optimum without starting values.
//
// With its rate held, an anchored curve is linear or nearly so in the rest. So the rate is scanned from a straight line
// to a step, and each dip of the scan is followed down. A model in the curve's own parameters starts from that scan.
#pragma once

#include "methods/curve/minimise.hpp"

namespace annuli::curve {

struct Fit {
  Model model;
  Optimum optimum;
  std::vector<Coordinates> starts;  // Spread out, for later searches that may have a second dip.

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
inline bool is_exact(const Fit& fit) { return fit.optimum.objective < 1e-18 * fit.model.fish; }

}  // namespace annuli::curve
