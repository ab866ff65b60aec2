// The curves of this method: those that have a standard form, and Richards's, which has one for each value of its
// shape.
//
// Its share of Linf is (1 + shape e^(-x))^(-1 / shape). A negative shape cuts it off: it is 0 up to x = log(-shape).
#pragma once

#include "growth/curve.hpp"

namespace annuli::mixed {

// The plausible range of the shape. Towards either end the curve nears a limit: a low power of age, or exponential
// growth that stops dead.
inline constexpr double kLeastShape = -5;
inline constexpr double kMostShape = 10;

// For central differences in the shape. A longer step biases the gradient, and a shorter makes the Hessian noisy.
inline constexpr double kShapeStep = 2e-4;

// It has only its names. ShapedCurve gives its values.
const StandardCurve* richards_curve();

inline bool has_shape(const StandardCurve* curve) { return curve->derivatives == nullptr; }

// The shape at which Richards's curve is this standard one.
double shape_within_richards(const StandardCurve* curve);

ShareDerivatives richards_derivatives(double x, double shape);

struct ShapedCurve {
  const StandardCurve* form;
  double shape = 0;  // Only Richards's curve uses it.

  double share(double x) const { return has_shape(form) ? richards_derivatives(x, shape)[0] : form->share(x); }
  ShareDerivatives derivatives(double x) const {
    return has_shape(form) ? richards_derivatives(x, shape) : form->derivatives(x);
  }
  double inverse(double share) const;
  ShapedCurve moved(double change) const { return {form, shape + change}; }

  // As StandardForm::with_derivatives.
  template <class Loop>
  void with_derivatives(Loop loop) const {
    if (form->derivatives != von_bertalanffy_derivatives) return loop([this](double x) { return derivatives(x); });
    loop([](double x) { return von_bertalanffy_derivatives(x); });
  }
};

}  // namespace annuli::mixed
