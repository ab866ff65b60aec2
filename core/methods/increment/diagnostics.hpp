// Each pair and aged fish against the fit.
#pragma once

#include "inference/outliers.hpp"
#include "methods/increment/analysis.hpp"
#include "numerics/summaries.hpp"

namespace annuli::increment {

struct FittedPair : PairFit {
  double residual;
  // Where its segment starts, on the axis of the curve: an age, or without aged fish the years from the shortest
  // release length. None for a fish that the curve never reaches.
  double curve_age;
};

struct FittedAged {
  double length;
  double residual;
};

struct Diagnostics {
  std::vector<FittedPair> pairs;  // As in the tags.
  std::vector<FittedAged> aged;
  // Among the pairs and then the aged fish, the worst first. With the term p, the pairs that are more likely outliers
  // than not.
  std::vector<inference::Outlier> outliers;
};

Diagnostics diagnose(const Analysis& analysis);

// The indices of at most `most` of these, in order: the worst by residual, and an even spread of the rest.
template <class Fitted>
std::vector<std::size_t> shown_of(const std::vector<Fitted>& fitted, std::size_t most) {
  const auto worst = inference::outliers_beyond(2, fitted.size() > most ? fitted.size() : 0,
                                                [&](std::size_t i) { return fitted[i].residual; });
  const std::size_t kept = std::min(worst.size(), most / 25);
  std::vector<std::size_t> shown = thinned(fitted.size(), most - kept);
  for (std::size_t i = 0; i < kept; ++i) shown.push_back(worst[i].index);
  std::sort(shown.begin(), shown.end());
  shown.erase(std::unique(shown.begin(), shown.end()), shown.end());
  return shown;
}

}  // namespace annuli::increment
