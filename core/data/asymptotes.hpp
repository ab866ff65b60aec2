// How far past the longest fish an asymptote may lie before it says more of the curve's formula than of the fish.
#pragma once

#include <string>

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

}  // namespace annuli
