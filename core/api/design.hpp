// The roles, options, statistics and warnings of a sampling design, for the methods that take one.
#pragma once

#include "api/method.hpp"
#include "data/sampling_design.hpp"

namespace annuli {

inline Role cluster_role() {
  return {"cluster", Role::kCategory, Role::kNamed,
          "The haul, net set or trip. Fish caught together are alike, and the intervals then allow for it."};
}

inline Role sampling_weight_role() {
  return {"samplingWeight", Role::kNumber, Role::kNamed,
          "How much each fish in the row should count, to correct a biased sample. Only the ratios matter."};
}

// Reads the option `subsample`, and tells the plan of it.
std::optional<Subsample> read_subsample(Spec& spec, Plan& plan);

// Adds the design's statistics and warnings. `aged_clusters` is the number that have fish in the fit.
void report_design(Result& result, const SamplingDesign& design, const Sample& sample, double aged_clusters);
schema::Columns design_statistics();

}  // namespace annuli
