// The partition method's statistics and tables.
#pragma once

#include "api/result.hpp"
#include "methods/partition/model.hpp"

namespace annuli::partition {

Result result_of(const Sample& sample, const Model& model, const Draws& run, const Options& options);

}  // namespace annuli::partition
