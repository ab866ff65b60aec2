// The warning, in every method, of an asymptote far beyond the fish.
#pragma once

#include <span>

#include "api/warning.hpp"
#include "data/asymptotes.hpp"

namespace annuli {

// Adds `asymptote-extrapolated` if any asymptote lies far beyond its group's longest fish. It is serious when the
// groups with an unusable asymptote hold at least a fifth of the fish.
void warn_of_extrapolation(Warnings& warnings, std::span<const GroupAsymptote> asymptotes, const std::string& advice,
                           const std::string& what_holds = "Fitted lengths at the sampled ages still hold.");

}  // namespace annuli
