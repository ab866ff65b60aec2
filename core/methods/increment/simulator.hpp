// Tagged fish that grow in a known way.
#pragma once

#include "methods/increment/tags.hpp"

namespace annuli::increment {

struct Tagging {
  // Each fish has its own asymptote, as in Laslett's model; or increments scatter about one curve, as in Francis's.
  enum Process { kAsymptotes, kIncrements };

  Process process = kAsymptotes;
  int fish = 300;
  int aged = 0;
  double asymptote = 100;
  double rate = 0.25;
  double t0 = -0.5;
  double cv = 0.1;
  double sigma = 1.5;
  double release_age = 3;  // The median, counted from t0.
  double sd_log_age = 0.4;
  double liberty = 1.5;  // The mean.
  double nu = 0;
  double bias = 0;
  double outliers = 0;
  double amplitude = 0;
  double phase = 0.5;
  std::uint64_t seed = 1;
};

// Lengths are in tenths, and times in thousandths of a year.
Tags simulate_tags(const Tagging& tagging);

}  // namespace annuli::increment
