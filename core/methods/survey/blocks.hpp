// A block holds the fish of one age in one part of the year. Within it the log likelihood of a fish is a smooth
// function of its time and log length, so the sum over the fish can be taken by a Gauss rule for the sample itself: a
// few points, whatever the number of fish, and whether or not their lengths are rounded.
#pragma once

#include "methods/survey/cells.hpp"

namespace annuli::survey {

struct BlockPoint {
  double time;
  double detrended;  // Log length - slope * time, which hardly depends on the time.
  double count;      // In a condensed block with several times it can be negative.
};

struct Block {
  double winters = 0;
  double slope = 0;
  std::vector<BlockPoint> points;  // Those of one time stand together.
  bool exact = true;               // The points are the cells.

  double log_length(const BlockPoint& point) const { return point.detrended + slope * point.time; }
};

// The orders to which blocks_of condenses a block with many cells.
inline constexpr int kFinestTimes = 8;
inline constexpr int kFinestLengths = 32;

// The knots of the seasonal clock: at each time above 0, or at the quarters when there are many.
std::vector<double> knots_of(const CellSample& sample);

// The finest form in which a fit sees the sample. For a curve that `waves` within each year of age, no block spans
// more than a quarter of one.
std::vector<Block> blocks_of(const CellSample& sample, bool waves = false);

// The block on a tensor product of Gauss rules (numerics/condensed_rule.hpp), of at most `times` by `lengths` points;
// or as it is, when that is no more work. Sums agree for polynomials of degree below 2 `lengths` in detrended log
// length, below 2 `times` in the time, and below half those in both together, once each coordinate has been binned to 1
// / 2047 of its range.
Block condensed(const Block& block, int times, int lengths);

std::vector<std::span<const BlockPoint>> points_by_time(const Block& block);

}  // namespace annuli::survey
