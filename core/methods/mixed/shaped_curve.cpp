#include "methods/mixed/shaped_curve.hpp"

namespace annuli::mixed {

const StandardCurve* richards_curve() {
  static const StandardCurve curve{{}, "richards", "ti"};
  return &curve;
}

double shape_within_richards(const StandardCurve* curve) {
  return curve->name == "vonBertalanffy" ? -1 : curve->name == "gompertz" ? 0 : 1;
}

// With w = 1 / (1 + shape e^(-x)) and u = w e^(-x), the share y has y' = y u, and (log y')' = p = u - w.
[[gnu::noinline]] ShareDerivatives richards_derivatives(double x, double shape) {
  const double decay = capped_decay(x);
  if (shape * decay <= -1) return {};
  const double share = std::exp(shape == 0 ? -decay : -std::log1p(shape * decay) / shape);
  const double w = 1 / (1 + shape * decay);
  const double u = w * decay;
  const double p = u - w;
  const double p_slope = -(1 + shape) * u * w;
  const double slope = share * u;
  return {share, slope, slope * p, slope * (p * p + p_slope), slope * (p * p * p + p_slope * (3 * p + shape * u - w))};
}

double ShapedCurve::inverse(double share) const {
  if (!has_shape(form)) return form->inverse(share);
  return -std::log(shape == 0 ? -std::log(share) : std::expm1(-shape * std::log(share)) / shape);
}

}  // namespace annuli::mixed
