// The role `covariate`: from a value in each row to one for each step between surveys.
#pragma once

#include "methods/cohort/screening.hpp"

namespace annuli::cohort {

inline bool covariate_is_year(const Sample& sample) {
  return sample.roles.at("covariate").name == sample.roles.at("year").name;
}

// By the year that a step leaves, and NaN where it is not known; empty without the role. Refuses a constant asymptote,
// and a column with no number or with several in a year.
std::vector<double> covariate_by_step(const Sample& sample, const Screened& screened, const Options& options);

}  // namespace annuli::cohort
