#include "methods/mixed/starts.hpp"

#include "data/moments.hpp"

namespace annuli::mixed {
namespace {

using Eigen::Vector3d;

// Enough to show the shape of the curve, and so few that the grid search takes no time.
constexpr int kAgeBins = 16;

struct AgeBin {
  Moments age;
  Moments length;
};

struct PooledCurve {
  Vector3d parameters;
  double squares = HUGE_VAL;
};

std::vector<AgeBin> bins_of(const Problem& problem) {
  std::vector<AgeBin> bins(kAgeBins);
  const double span = problem.tagged->oldest - problem.tagged->youngest;
  for (const History& history : problem.histories) {
    for (const Capture& capture : problem.captures_of(history)) {
      // Narrower among the young, where growth is fast.
      const double position = std::sqrt((capture.age - problem.tagged->youngest) / span);
      AgeBin& bin = bins[std::min(kAgeBins - 1, static_cast<int>(position * kAgeBins))];
      const double weight = history.weight * capture.root_count * capture.root_count;
      bin.age.add(capture.age, weight);
      bin.length.add(capture.length, weight);
    }
  }
  std::erase_if(bins, [](const AgeBin& bin) { return bin.age.weight == 0; });
  return bins;
}

// The best curve that has the value x = K (age - location) at the youngest age, over a grid of K. Linf is linear, and
// so is solved for.
PooledCurve best_curve(const Problem& problem, const std::vector<AgeBin>& bins, double youngest_x) {
  // The grid of log K on the scale of the fit, from a nearly straight line to nearly a step function.
  constexpr int kStepsBelow = 30;
  constexpr int kStepsAbove = 35;
  constexpr double kLogRateStep = 0.1;
  PooledCurve best{Vector3d::Zero()};
  for (int step = -kStepsBelow; step <= kStepsAbove; ++step) {
    const double log_rate = kLogRateStep * step;
    const double rate = std::exp(log_rate);
    double cross = 0;
    double norm = 0;
    double squares = 0;
    for (const AgeBin& bin : bins) {
      const double shape =
          ShapedCurve{problem.model.curve}.share(youngest_x + rate * (bin.age.mean - problem.tagged->youngest));
      cross += bin.length.weight * shape * bin.length.mean;
      norm += bin.length.weight * shape * shape;
      squares += bin.length.squares + bin.length.weight * bin.length.mean * bin.length.mean;
    }
    squares -= cross * cross / norm;
    if (squares < best.squares) {
      best = {{std::log(cross / norm), log_rate, problem.tagged->youngest - youngest_x / rate}, squares};
    }
  }
  return best;
}

}  // namespace

std::vector<Eigen::VectorXd> starting_points(const Problem& problem) {
  // The grid of the log odds of the youngest fish's share of Linf: shares from 2 % to 82 %.
  constexpr int kStepsBelow = 16;
  constexpr int kStepsAbove = 6;
  constexpr double kLogOddsStep = 0.25;
  // As shares of the mean length. They keep the start off the saddle at 0, and plausible despite outliers.
  constexpr double kLeastScatter = 0.01;
  constexpr double kMostScatter = 0.5;
  // Of the variance about the pooled curve. Most of it is usually between fish.
  // The scatter within a stock's ages comes on top of that.
  constexpr double kErrorShare = 0.2;
  const std::vector<AgeBin> bins = bins_of(problem);
  double lengths = 0;
  for (const AgeBin& bin : bins) lengths += bin.length.weight;
  double cell_squares = 0;
  for (const History& history : problem.histories) {
    cell_squares += history.weight * problem.tagged->total_of(history.first, history.count).squares;
  }
  const auto curve_at = [&](double log_odds) {
    return best_curve(problem, bins, ShapedCurve{problem.model.curve}.inverse(1 / (1 + std::exp(-log_odds))));
  };
  double best_odds = 0;
  double least = HUGE_VAL;
  for (int step = -kStepsBelow; step <= kStepsAbove; ++step) {
    const double squares = curve_at(kLogOddsStep * step).squares;
    if (squares < least) std::tie(least, best_odds) = std::pair(squares, kLogOddsStep * step);
  }
  const double scatter = std::clamp(std::sqrt(std::max(least, 0.0) / lengths), kLeastScatter, kMostScatter);

  // A shift in the log odds of the youngest fish's share of Linf, and the part of the scatter given to each parameter.
  // The values have no derivation: they only make the starts differ, and each one more would cost a fit.
  struct Guess {
    double shift;
    Vector3d parts;
  };
  const std::array<Guess, 6> guesses{{{0, {0.6, 0.6, 0.6}},
                                      {0.6, {0.7, 1.2, 0.3}},
                                      {-1, {0.6, 0.3, 0.8}},
                                      {0, {0.2, 1.2, 1.2}},
                                      {-0.5, {0.8, 0.2, 0.2}},
                                      {-0.7, {0.3, 1.5, 0.6}}}};
  std::vector<Eigen::VectorXd> starts;
  for (const Guess& guess : guesses) {
    Vector3d curve = curve_at(best_odds + guess.shift).parameters;
    const Spread spread{(scatter * guess.parts).asDiagonal(), kErrorShare * scatter * scatter + cell_squares / lengths};
    starts.push_back(closest_unknowns(
        problem, [&](std::size_t) { return curve; }, 0, spread));
  }
  return starts;
}

}  // namespace annuli::mixed
