#include "methods/survey/blocks.hpp"

#include <algorithm>
#include <cmath>

#include "data/moments.hpp"
#include "numerics/condensed_rule.hpp"

namespace annuli::survey {
namespace {

// The Gauss nodes of one coordinate, and how each point's count is shared among them.
class Axis {
 public:
  Axis(std::span<const BlockPoint> points, double BlockPoint::*coordinate, int order) : coordinate_(coordinate) {
    const auto [least, most] = std::minmax_element(
        points.begin(), points.end(), [&](const auto& a, const auto& b) { return a.*coordinate < b.*coordinate; });
    from_ = (*least).*coordinate;
    const double range = (*most).*coordinate - from_;
    bins_per_unit_ = range > kLeastRange ? kBins / range : 0;

    std::vector<double> counts(kBins);
    std::vector<double> sums(kBins);
    for (const BlockPoint& point : points) {
      counts[bin_of(point)] += point.count;
      sums[bin_of(point)] += point.count * (point.*coordinate - from_);
    }
    QuadratureRule bins;
    for (std::size_t bin = 0; bin < kBins; ++bin) {
      if (counts[bin] <= 0) continue;
      rows_[bin] = bins.nodes.size();
      bins.nodes.push_back(sums[bin] / counts[bin]);
      bins.weights.push_back(counts[bin]);
    }
    nodes = annuli::condensed(bins, order, &shares_).nodes;
    for (double& node : nodes) node = from_ + std::clamp(node, 0.0, range);
  }

  const double* shares(const BlockPoint& point) const { return &shares_[rows_[bin_of(point)] * nodes.size()]; }

  std::vector<double> nodes;

 private:
  // Points are first merged into bins, which bounds the cost of the Lanczos process. More bins lose less detail.
  static constexpr std::size_t kBins = 2047;
  static constexpr double kLeastRange = 1e-200;  // Keeps kBins / range finite.

  std::size_t bin_of(const BlockPoint& point) const {
    return std::min(static_cast<std::size_t>((point.*coordinate_ - from_) * bins_per_unit_), kBins - 1);
  }

  double BlockPoint::*coordinate_;
  double from_;
  double bins_per_unit_;
  std::vector<std::size_t> rows_ = std::vector<std::size_t>(kBins);
  std::vector<double> shares_;
};

// In units of the work for one point. Each time has its own mean lengths, which cost about three.
std::size_t work_of(std::size_t times, std::size_t points) { return 3 * times + points; }

// Detrends log length by its weighted least-squares slope on time.
Block block_of(std::span<const FishCell> cells) {
  constexpr double kLeastTimeRange = 1e-6;  // Relative. Over less, a slope would be mostly rounding error.
  Block block{cells.front().winters};
  block.points.reserve(cells.size());
  Moments times;
  for (const FishCell& cell : cells) {
    block.points.push_back({cell.time, std::log(cell.length), cell.count});
    times.add(cell.time, cell.count);
  }
  if (cells.back().time - cells.front().time < kLeastTimeRange * cells.back().time || times.squares <= 0) return block;
  for (const BlockPoint& point : block.points) {
    block.slope += point.count * (point.time - times.mean) * point.detrended / times.squares;
  }
  for (BlockPoint& point : block.points) point.detrended -= block.slope * point.time;
  return block;
}

// The least standard deviation of detrended log length in any block: about sigma, when there are old fish.
double least_spread(std::span<const Block> blocks) {
  // A smaller block could have a small spread by chance, or through rounding.
  constexpr double kLeastFish = 20;
  constexpr std::size_t kLeastPoints = 4;
  double least = HUGE_VAL;
  for (const Block& block : blocks) {
    Moments values;
    for (const BlockPoint& point : block.points) values.add(point.detrended, point.count);
    if (values.weight >= kLeastFish && block.points.size() >= kLeastPoints)
      least = std::min(least, std::sqrt(values.squares / values.weight));
  }
  return least;
}

// The lengths of young fish can span a hundred sigmas, over which no one polynomial follows their log density.
std::vector<Block> split_by_length(Block block, double spread) {
  // Narrower parts need lower orders, but each part costs its own points.
  constexpr double kSpreadsInPart = 20;
  constexpr double kMostParts = 12;
  const auto by_detrended = [](const BlockPoint& a, const BlockPoint& b) { return a.detrended < b.detrended; };
  const auto [least, most] = std::minmax_element(block.points.begin(), block.points.end(), by_detrended);
  const double range = most->detrended - least->detrended;
  const double count = std::min(std::ceil(range / spread / kSpreadsInPart), kMostParts);
  if (!(count > 1)) return {std::move(block)};
  std::vector<Block> parts(static_cast<std::size_t>(count), {block.winters, block.slope});
  for (const BlockPoint& point : block.points) {
    const double part = std::min((point.detrended - least->detrended) / range * count, count - 1);
    parts[static_cast<std::size_t>(part)].points.push_back(point);
  }
  std::erase_if(parts, [](const Block& part) { return part.points.empty(); });
  return parts;
}

}  // namespace

std::vector<double> knots_of(const CellSample& sample) {
  if (sample.times.size() > kFewTimes) return {0.25, 0.5, 0.75};
  return {std::upper_bound(sample.times.begin(), sample.times.end(), 0.0), sample.times.end()};
}

std::vector<Block> blocks_of(const CellSample& sample, bool waves) {
  // With more distinct times or exact ages than these, a block covers a range of them: a quarter of the year, or one of
  // kAgeSpans spans of age.
  constexpr std::size_t kFewAges = 60;
  constexpr double kAgeSpans = 20;
  const bool few = sample.times.size() <= (sample.timed ? kFewTimes : kFewAges);
  const auto runs = few ? age_groups(sample) : runs_of<FishCell>(sample.cells, [&](const FishCell& cell) {
    // Log length is most curved at the youngest ages, so spans of exact age are shortest there.
    return std::pair(
        cell.winters,
        std::floor(sample.timed || waves ? 4 * cell.time : kAgeSpans * std::cbrt(cell.time / sample.oldest)));
  });
  std::vector<Block> wholes;
  wholes.reserve(runs.size());
  for (const auto cells : runs) wholes.push_back(block_of(cells));
  // With exact ages the log density is quadratic in detrended log length, however wide the block.
  const double spread = sample.timed ? least_spread(wholes) : HUGE_VAL;

  // Condensing so few points would save too little.
  const auto is_small = [](const Block& block) { return block.points.size() <= 2 * kFinestLengths; };
  std::vector<Block> blocks;
  for (Block& whole : wholes) {
    const double part_spread = is_small(whole) ? HUGE_VAL : spread;
    for (const Block& part : split_by_length(std::move(whole), part_spread)) {
      blocks.push_back(is_small(part) ? part : condensed(part, kFinestTimes, kFinestLengths));
    }
  }
  return blocks;
}

std::vector<std::span<const BlockPoint>> points_by_time(const Block& block) {
  return runs_of<BlockPoint>(block.points, [](const BlockPoint& point) { return point.time; });
}

Block condensed(const Block& block, int times, int lengths) {
  const auto runs = points_by_time(block);
  const std::size_t rows = std::min<std::size_t>(times, runs.size());
  if (work_of(rows, rows * lengths) >= work_of(runs.size(), block.points.size())) return block;

  const Axis time_axis(block.points, &BlockPoint::time, times);
  const Axis length_axis(block.points, &BlockPoint::detrended, lengths);
  Block grid{block.winters, block.slope, {}, false};
  for (const double time : time_axis.nodes) {
    for (const double detrended : length_axis.nodes) grid.points.push_back({time, detrended, 0});
  }
  const std::size_t width = length_axis.nodes.size();
  std::vector<double> counts(width);
  for (const auto run : runs) {
    std::fill(counts.begin(), counts.end(), 0.0);
    for (const BlockPoint& point : run) {
      const double* shares = length_axis.shares(point);
      for (std::size_t j = 0; j < width; ++j) counts[j] += point.count * shares[j];
    }
    const double* shares = time_axis.shares(run.front());
    for (std::size_t i = 0; i < time_axis.nodes.size(); ++i) {
      for (std::size_t j = 0; j < width; ++j) grid.points[i * width + j].count += shares[i] * counts[j];
    }
  }
  return grid;
}

}  // namespace annuli::survey
