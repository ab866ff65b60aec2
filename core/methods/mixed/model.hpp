// What is to be fitted: the curve, the predictors of each parameter, and which parameters vary by fish.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "methods/mixed/shaped_curve.hpp"

namespace annuli::mixed {

// A fish's parameters stand in this order wherever there are three: log Linf, log K, location.
enum Parameter { kLinf, kRate, kLocation };

using Term = std::vector<std::size_t>;  // Indices into Tagged::predictors; more than one make an interaction.
using Terms = std::vector<Term>;

struct Model {
  const StandardCurve* curve = &standard_curves().front();
  std::array<Terms, 3> terms;
  std::array<bool, 3> random{true, true, true};
  bool correlated = false;
};

}  // namespace annuli::mixed
