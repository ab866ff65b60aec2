#include "methods/cohort/histograms.hpp"

#include <cmath>
#include <numbers>

#include "numerics/distributions.hpp"
#include "numerics/summaries.hpp"

namespace annuli::cohort {
namespace {

// With at most 15,000 cells, each has two bars or more.
constexpr std::size_t kMostBars = 30000;
constexpr std::size_t kMostBarsPerCell = 40;
// The reach of the drawn normal from its mean, and the least width of a bar, in standard deviations.
constexpr double kNormalReach = 3;
constexpr double kNarrowestBar = 0.25;

// Edges at origin + i width.
struct Ruler {
  double origin;
  double width;

  double index_of(double length) const { return std::floor((length - origin) / width); }
  double edge(double index) const { return origin + index * width; }
};

// The coarsest classes, up to `widest`, in which many of these fish were recorded: whole cm in a column of mm, say.
// Bars that split them would stand like a comb. cos(2 pi length / width) is 1 for multiples of the width and -1 for the
// midpoints between them, and averages 0 for finer lengths.
Ruler recorded_classes(const std::vector<double>& length, const std::vector<double>& count,
                       const std::vector<std::size_t>& rows, double widest) {
  constexpr std::size_t kRowsJudged = 200;
  // Metric classes, and whole and half inches.
  constexpr std::array kWidths{5.0, 2.54, 2.0, 1.27, 1.0};
  constexpr int kDecades = 4;
  // The share of the fish that must be so recorded, and the standard errors by which the mean must stand out.
  constexpr double kLeastShare = 0.3;
  constexpr double kLeastErrors = 3.5;
  const std::vector<std::size_t> judged = thinned(rows.size(), kRowsJudged);
  double width = widest;
  for (int decade = 0; decade < kDecades; ++decade) {
    for (const double digits : kWidths) {
      width = digits * std::pow(10.0, std::floor(std::log10(widest)) - decade);
      if (width > widest) continue;
      Moments cosines;
      for (const std::size_t i : judged)
        cosines.add(std::cos(2 * std::numbers::pi * length[rows[i]] / width), count[rows[i]]);
      if (std::abs(cosines.mean) > std::max(kLeastShare, kLeastErrors / std::sqrt(2 * cosines.weight)))
        return {cosines.mean > 0 ? -width / 2 : 0, width};
    }
  }
  return {0, width};
}

// 1, 2, 5, 10, 20, ... classes to a bar.
Ruler widened(Ruler classes, double least_width) {
  const double needed = std::max(1.0, least_width / classes.width);
  const double decade = std::pow(10.0, std::floor(std::log10(needed)));
  const double multiple = needed <= decade ? 1 : needed <= 2 * decade ? 2 : needed <= 5 * decade ? 5 : 10;
  return {classes.origin, classes.width * multiple * decade};
}

// `weights` is by the index of a bar. Neighbours are merged until there are at most `most`.
void add_bars(std::vector<HistogramBar>& bars, int cell, const FittedCell& fitted, Ruler ruler,
              std::map<double, double> weights, std::size_t most) {
  const double sd = std::sqrt(fitted.variance);
  const bool has_normal = std::isfinite(fitted.mean + sd);
  for (;; ruler.width *= 2) {
    const double first = std::max(0.0, ruler.index_of(fitted.mean - kNormalReach * sd));
    const double spanned = has_normal ? ruler.index_of(fitted.mean + kNormalReach * sd) - first + 1 : 0;
    for (int i = 0; spanned <= most && i < spanned; ++i) weights.try_emplace(first + i);
    if (spanned <= most && weights.size() <= most) break;
    std::map<double, double> merged;
    for (const auto& [index, weight] : weights) merged[std::floor(index / 2)] += weight;
    weights = std::move(merged);
  }
  double total = 0;
  for (const auto& [index, weight] : weights) total += weight;
  const auto below = [&](double length) { return has_normal ? normal_cdf((length - fitted.mean) / sd) : kNone; };
  for (const auto& [index, weight] : weights) {
    const double from = std::max(0.0, ruler.edge(index));
    const double to = ruler.edge(index + 1);
    bars.push_back({cell, from, to, weight / total, below(to) - below(from)});
  }
}

}  // namespace

std::vector<HistogramBar> histograms_of(const Sample& sample, const Screened& screened, const Grid& grid,
                                        const std::vector<double>& weights, const std::vector<FittedCell>& cells) {
  const std::vector<double>& year = sample.values("year");
  const std::vector<double>& age = sample.values("age");
  const std::vector<double>& length = sample.values("length");
  const std::vector<double> count = sample.values_or("count", 1);
  std::vector<std::vector<std::size_t>> rows_by_year(grid.years);
  std::vector<double> heaviest(grid.size());
  for (const std::size_t row : screened.rows) {
    const int cell = grid.cell_at(year[row], age[row]);
    rows_by_year[grid.year_index(cell)].push_back(row);
    heaviest[cell] = std::max(heaviest[cell], weights[row]);
  }
  std::vector<double> sds;
  Moments usual_sd;
  for (const Typical& typical : typical_by_age(grid)) {
    sds.push_back(grid.unit * std::sqrt(typical.variance));
    if (typical.fish > 0) usual_sd.add(sds.back(), typical.fish);
  }
  const auto sampled =
      std::count_if(grid.cells.begin(), grid.cells.end(), [](const Observed& cell) { return cell.fish > 0; });
  const std::size_t most = std::min(kMostBarsPerCell, kMostBars / sampled);

  std::vector<HistogramBar> bars;
  for (const int year_index : sampled_years(grid)) {
    const std::vector<std::size_t>& rows = rows_by_year[year_index];
    // The lengths of one age would seem to heap in classes much wider than their spread.
    const Ruler classes = recorded_classes(length, count, rows, 2 * usual_sd.mean);
    std::vector<Ruler> rulers;
    rulers.reserve(sds.size());
    for (const double sd : sds) rulers.push_back(widened(classes, kNarrowestBar * sd));
    std::vector<std::map<double, double>> sums(grid.ages);
    for (const std::size_t row : rows) {
      const int cell = grid.cell_at(year[row], age[row]);
      const int at = grid.age_index(cell);
      sums[at][rulers[at].index_of(length[row])] += count[row] * (weights[row] / heaviest[cell]);
    }
    for (int at = 0; at < grid.ages; ++at) {
      const int cell = year_index * grid.ages + at;
      if (!sums[at].empty()) add_bars(bars, cell, cells[cell], rulers[at], std::move(sums[at]), most);
    }
  }
  return bars;
}

}  // namespace annuli::cohort
