// Several curves ranked by AICc, and lengths at age averaged over them (Burnham & Anderson 2002).
#pragma once

#include "data/estimate.hpp"
#include "methods/curve/fit.hpp"

namespace annuli::curve {

struct RankedCurve {
  std::string name;
  Fit fit;
  Goodness goodness;
  double delta = kNone;
  double weight = kNone;
};

struct AveragedLength {
  std::size_t group;
  double age;
  Estimate length;
};

// A curve that was left out, or that did not converge.
struct FailedCurve {
  std::string name;
  std::optional<std::string> refusal;
};

struct Ranking {
  std::vector<RankedCurve> curves;  // Best first.
  std::vector<AveragedLength> lengths;
  std::vector<FailedCurve> failed_curves;
};

// With `apart`, each group has its own curve; otherwise all share one.
Ranking rank_curves(const Options& options, const Data& data, bool apart);

}  // namespace annuli::curve
