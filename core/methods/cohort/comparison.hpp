// The comparison of models, with each other and with the cells, under a sampling design.
#pragma once

#include "inference/hypothesis_tests.hpp"
#include "methods/cohort/cell_errors.hpp"
#include "methods/cohort/model.hpp"

namespace annuli::cohort {

// The sum of the parameters' design effects, which takes the place of their number in AIC (Lumley & Scott 2015).
double effective_parameters(const Model& model, const CellErrors& errors);

// Of the cells' standardised residuals, if the model is right. It is less than their degrees of freedom where the
// asymptotes absorb errors that a year's cells share.
double expected_residual_squares(const Model& model, const CellErrors& errors);

// The likelihood-ratio test with the second-order correction of Rao & Scott (1984). Its statistic is the deviance over
// the mean design effect of the `df` parameters that `larger` adds.
inference::HypothesisTest rao_scott_test(const Model& smaller, const Model& larger, int df, const CellErrors& errors);

}  // namespace annuli::cohort
