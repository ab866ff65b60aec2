// Rank-normalised split R-hat and effective sample sizes, after Vehtari et al. (2021), as R's posterior package gives
// them.
#pragma once

#include <span>

namespace annuli {

// Each is NaN for draws that never change.
struct Diagnostics {
  double rhat;
  double bulk_ess;
  double tail_ess;
};

// `draws` holds chains of one length, at least 12, one after another. All must be finite.
Diagnostics diagnose(std::span<const double> draws, std::size_t chains);

}  // namespace annuli
