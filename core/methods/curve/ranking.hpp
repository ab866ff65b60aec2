// Several curves ranked by AICc, and lengths at age averaged over them (Burnham & Anderson 2002).
#pragma once

#include "data/estimate.hpp"
#include "methods/curve/search.hpp"

namespace annuli::curve {

struct RankedCurve {
  std::string name;
  Fit fit;
  Goodness goodness;
  double weight = kNone;
};

struct AveragedLength {
  std::size_t group;
  double age;
  Estimate length;
};

struct Ranking {
  std::vector<RankedCurve> curves;  // Best first.
  std::vector<AveragedLength> lengths;
  Warnings warnings;
};

// With `apart`, each group has its own curve; otherwise all share one.
Ranking rank_curves(const Options& options, const Data& data, bool apart);

}  // namespace annuli::curve
