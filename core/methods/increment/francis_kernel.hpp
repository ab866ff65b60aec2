// The log-likelihood of Francis's model, differentiated by hand and summed two cells at a time.
//
// The expected growth is (speed - K (release - alpha)) times the integral of e^(-K t) up to the pair's seasonal time.
// The increment is normal about that plus m, with variance s^2 + nu^2 growth^2, or with chance p is uniform.
#pragma once

#include "methods/increment/cells.hpp"

namespace annuli::increment {

// The season is u cos(2 pi w) and u sin(2 pi w), in which the time is linear.
enum KernelPlace {
  kSpeedAtAlpha,
  kDecay,
  kSeasonCosine,
  kSeasonSine,
  kErrorVariance,
  kSquaredVariability,
  kMeanError,
  kOutlierChance,
  kKernelSize
};

struct KernelSettings {
  double alpha;
  double increment_range;
  bool seasonal;  // Otherwise the derivatives by the season are left at 0.
  bool mixture;   // Likewise those by p.
};

SecondOrder<kKernelSize> francis_sum(const std::array<double, kKernelSize>& at, const KernelSettings& settings,
                                     const PairCells& pairs, std::size_t first, std::span<const double> weights);

}  // namespace annuli::increment
