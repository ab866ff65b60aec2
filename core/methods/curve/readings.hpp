// Ages read with error: a reading is normal about the true age, rounded, and not below 0 (Richards et al. 1992).
#pragma once

#include <span>

#include "data/sample.hpp"
#include "methods/curve/options.hpp"

namespace annuli::curve {

// Readers who are this exact agree on nearly every fish, and ones this inexact say nearly nothing.
inline constexpr double kLeastReadingCv = 0.005;
inline constexpr double kMostReadingCv = 1;

struct Readings {
  // The distinct sets of readings of one fish. Readers are alike, so each set is sorted.
  std::vector<std::vector<int>> patterns;
  int youngest = 0;
  int oldest = 0;
  std::optional<double> cv;  // Known, or the least where the readers always agree.

  int ages() const { return oldest - youngest + 1; }
};

// The columns that hold them, with NaN in the gaps.
std::vector<const Column*> reading_columns(const Sample& sample, const AgeingError& error);

// By row, an index into `patterns`, which this fills. Refuses a reading that is not a whole number.
std::vector<std::uint32_t> find_patterns(const Sample& sample, const AgeingError& error,
                                         std::vector<std::vector<int>>& patterns);

// The logarithm of a chance, with its first two derivatives by log cv.
struct LogChance {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

// The chance of each pattern at each true age.
class ReadingChances {
 public:
  ReadingChances(const Readings& readings, double cv);

  // By true age, from the youngest.
  std::span<const LogChance> of(std::size_t pattern) const {
    return std::span(chances_).subspan(pattern * ages_, ages_);
  }

 private:
  std::size_t ages_;
  std::vector<LogChance> chances_;
};

}  // namespace annuli::curve
