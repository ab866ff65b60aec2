// Finds the global optimum without starting values.
//
// With K fixed, the anchored curve (see model.hpp) is linear or nearly so in its other coordinates. So RSS is evaluated
// on a grid of K, and each local minimum starts a Levenberg-Marquardt fit. A model in the reported parameters starts
// from the results of that grid search.
#pragma once

#include "methods/curve/minimise.hpp"

namespace annuli::curve {

struct Uncertainty;

struct Fit {
  Model model;
  Optimum optimum;
  std::vector<Coordinates> starts;  // Over a wide range of K, for later searches that may have several local minima.
  std::shared_ptr<const Uncertainty> uncertainty;  // None for plain least squares.

  GroupCurve curve(std::size_t group) const { return {model, group, optimum.coordinates[group]}; }
  std::size_t parameters() const { return model.design.parameter_count(model.parts.size()); }
  double df() const { return model.fish - parameters(); }
};

// By weighted least squares. `related` are fits of the same curve, such as those nested in this one, to start from as
// well.
Fit fit_design(const Design& design, const Data& data, const std::vector<const Fit*>& related = {});

// Another fit's curves as a start for this model, if its coordinates can hold them.
std::optional<Coordinates> start_from(const Fit& other, const Model& model);

// Through the mean lengths at the youngest and oldest ages, but positive and rising, so that its logarithms exist.
CurveEnds ends_of(const Model& model, const Model::Part& part);

void keep_better(Optimum& best, Optimum other);

// Changes nothing in the curve, but makes the answer the same whichever way the search came.
void canonicalise(const Model& model, Coordinates& coordinates);

// Whether the fish lie on the curve to within rounding.
inline bool is_exact(const Fit& fit) {
  // Residuals of a billionth of the length.
  constexpr double kExactMeanSquare = 1e-18;
  return fit.optimum.objective < kExactMeanSquare * fit.model.fish;
}

}  // namespace annuli::curve
