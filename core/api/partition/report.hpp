// From the draws to the result.
#pragma once

#include "api/result.hpp"
#include "methods/partition/model.hpp"

namespace annuli::partition {

Result result_of(const Sample& sample, const Model& model, const Draws& run, const Options& options);

}  // namespace annuli::partition
