// The warnings of a sampling design that the spec does not declare. Each says what a correction would change.
#pragma once

#include "api/warning.hpp"
#include "data/noticing.hpp"

namespace annuli {

// A column is worth naming as the cluster if it widens an interval by this factor.
inline constexpr double kNoticeableWidening = 1.2;

// `effect` is a sentence or two. A method that does not take the correction offers it in the curve method.
Warning looks_stratified(const Stratification& found, const std::string& effect, Severity severity, bool is_taken);
Warning looks_clustered(const Column& suspect, const std::string& effect, bool is_taken);
Warning looks_truncated(const Truncation& found, const std::string& effect, bool is_taken);

struct Noticing {
  bool takes_design;  // The method takes `cluster` and `subsample`.
  bool has_subsample;
  // What follows for its result, in a sentence each.
  std::string if_stratified;
  std::string if_clustered;
  std::string if_truncated;
};

// All three, for a method without a quick trial fit of its own. The effects are those on the mean length at age.
void notice_design(Warnings& warnings, const Sample& sample, const Noticing& noticing);

}  // namespace annuli
