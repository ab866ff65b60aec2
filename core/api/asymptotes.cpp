#include "api/asymptotes.hpp"

namespace annuli {

void warn_of_extrapolation(Warnings& warnings, std::span<const GroupAsymptote> asymptotes, const std::string& advice,
                           const std::string& what_holds) {
  std::vector<std::string> far;
  double fish = 0;
  double fish_without_asymptote = 0;
  for (const GroupAsymptote& one : asymptotes) {
    fish += one.fish;
    if (!(one.asymptote > kExtrapolatedAsymptote * one.longest)) continue;
    if (one.is_unusable()) fish_without_asymptote += one.fish;
    far.push_back(show(one.asymptote / one.longest, 2) + " times the longest fish" +
                  (one.group.empty() ? "" : " of " + one.group) + " (" + show(one.asymptote) + " against " +
                  show(one.longest) + ")");
  }
  if (far.empty()) return;
  const bool serious = 5 * fish_without_asymptote >= fish;
  warnings.push_back({"asymptote-extrapolated", serious ? Severity::kSerious : Severity::kCaution,
                      "The asymptote is " + listed(far, 4) +
                          ". Growth has hardly slowed in these fish, so the asymptote and K come from the shape of the "
                          "curve, and are no estimate of how large the fish get. " +
                          what_holds + " " + advice});
}

}  // namespace annuli
