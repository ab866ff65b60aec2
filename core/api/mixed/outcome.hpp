// What one task learns of one candidate model, and the plain numbers in which it travels between workers.
#pragma once

#include "api/method.hpp"
#include "methods/mixed/validation.hpp"

namespace annuli::mixed {

struct Outcome {
  struct Verdict {
    double log_likelihood;
    double parameters;
    double converged;
    double direct;
  };
  Verdict verdict{};
  ValidationSummary validation{};
  Numbers start;  // Fit::start.
  Numbers other_optima;
  Numbers other_unknowns;
  Numbers unsupported;  // Indices of coefficients.

  double aic() const { return 2 * (verdict.parameters - verdict.log_likelihood); }
};

Numbers packed(const Outcome& outcome);
Outcome unpacked_outcome(const Numbers& numbers);

Numbers packed(const Replicate& replicate);
Replicate unpacked_replicate(const Numbers& numbers);

}  // namespace annuli::mixed
