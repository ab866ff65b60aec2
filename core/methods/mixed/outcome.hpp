// What one task learns of one candidate model.
#pragma once

#include "inference/ranking.hpp"
#include "methods/mixed/estimates.hpp"
#include "methods/mixed/validation.hpp"

namespace annuli::mixed {

struct Outcome {
  struct Summary {
    double log_likelihood;
    double parameters;
    bool converged;
    bool by_quadrature;
    double shape;
  };

  Summary summary{};
  ValidationSummary validation{};
  std::vector<double> start;  // These three are as in Fit.
  std::vector<double> other_optima;
  std::vector<double> other_unknowns;
  std::vector<std::size_t> unsupported;  // Indices of coefficients.
  // These two are filled in a ranking.
  std::vector<CheckedEstimate> asymptotes;  // Of the largest common groups.
  std::vector<HeldOutLength> worst;

  double aic() const { return inference::aic(summary.log_likelihood, summary.parameters); }
};

// By AIC. Those that did not converge come last.
inline std::vector<inference::Rank> ranked(const std::vector<Outcome>& outcomes) {
  return inference::rank_models(outcomes, [](const Outcome& one) {
    return inference::Score{one.aic(), one.summary.converged};
  });
}

}  // namespace annuli::mixed
