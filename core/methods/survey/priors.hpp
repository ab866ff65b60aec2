// The prior of each parameter of a model.
#pragma once

#include <map>
#include <string>

#include "methods/survey/model.hpp"
#include "numerics/sampler/prior.hpp"

namespace annuli::survey {

// By the parameter's name. That of `share` holds for each share.
using UserPriors = std::map<std::string, Prior>;

// The values that a curve's parameter can take at all.
Bounds possible_values(CurveParameter::Kind kind);

std::string parameter_name(const Model& model, std::size_t parameter);

// The user's, or else the defaults. A flat prior that lacks a bound gets the default one, without which the posterior
// is improper, and an age at length 0 is kept below the youngest age. The default for ts spans the year around
// `middle_of_ts`.
std::vector<Prior> priors_for(const Model& model, const CellSample& sample, const UserPriors& user,
                              double middle_of_ts);

}  // namespace annuli::survey
