// How far past the longest fish an asymptote may lie before it says more of the curve's formula than of the fish.
#pragma once

#include <span>

#include "data/messages.hpp"

namespace annuli {

// As multiples of the longest fish.
inline constexpr double kExtrapolatedAsymptote = 1.5;
inline constexpr double kUnusableAsymptote = 2;
inline constexpr double kNoAsymptote = 10;

struct GroupAsymptote {
  std::string group;  // Empty for all fish.
  double asymptote;
  double longest;  // Of the fish that share this asymptote.
  double fish = 1;

  bool is_unusable() const { return asymptote > kUnusableAsymptote * longest; }
};

// Adds `asymptote-extrapolated` if any of them is. It is serious when the unusable ones describe a fifth of the fish.
void warn_of_extrapolation(Warnings& warnings, std::span<const GroupAsymptote> asymptotes, const std::string& advice);

}  // namespace annuli
