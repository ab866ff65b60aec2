#include "methods/mixed/individuals.hpp"

#include "methods/mixed/round_step.hpp"
#include "numerics/distributions.hpp"
#include "numerics/summaries.hpp"

namespace annuli::mixed {
namespace {

constexpr double kBins = 40;

// The median time between captures; without recaptures, the standard deviation of age.
double usual_interval(const Tagged& tagged) {
  std::vector<double> intervals;
  for (const Fish& fish : tagged.fish) {
    const auto captures = tagged.captures_of(fish);
    for (std::size_t k = 1; k < captures.size(); ++k) {
      if (captures[k].age > captures[k - 1].age) intervals.push_back(captures[k].age - captures[k - 1].age);
    }
  }
  return intervals.empty() ? 0.5 : upper_median(intervals);
}

}  // namespace

std::vector<std::array<PairedMoments, 3>> fitted_pairs(const Solution& solution, const Groups& groups) {
  std::vector<std::array<PairedMoments, 3>> pairs(groups.list.size());
  for (std::size_t fish = 0; fish < groups.of_fish.size(); ++fish) {
    const Eigen::Vector3d& mode = solution.mode(fish);
    const Eigen::Vector3d natural(std::exp(mode[kLinf]), std::exp(mode[kRate]), mode[kLocation]);
    for (int k = 0; k < 3; ++k) {
      pairs[groups.of_fish[fish]][k].add(natural[kPairs[3 + k].column], natural[kPairs[3 + k].row]);
    }
  }
  return pairs;
}

Histogram asymptote_histogram(const Solution& solution, const Groups& groups) {
  // Of the largest Linf, so that bins have a width where fish do not differ.
  constexpr double kLeastRange = 0.02;
  std::vector<double> asymptotes(groups.of_fish.size());
  for (std::size_t fish = 0; fish < asymptotes.size(); ++fish) {
    asymptotes[fish] = std::exp(solution.mode(fish)[kLinf]) * solution.problem->tagged->units.length;
  }
  const auto [least, most] = std::minmax_element(asymptotes.begin(), asymptotes.end());
  const double width = round_step(std::max(*most - *least, kLeastRange * *most) / kBins);
  Histogram histogram{std::floor(*least / width) * width, width, {}};
  const auto bin_of = [&](double value) {
    return static_cast<std::size_t>(std::max(value - histogram.from, 0.0) / width);
  };
  histogram.counts.resize(groups.list.size(), std::vector<std::size_t>(bin_of(*most) + 1));
  for (std::size_t fish = 0; fish < asymptotes.size(); ++fish) {
    ++histogram.counts[groups.of_fish[fish]][bin_of(asymptotes[fish])];
  }
  return histogram;
}

std::vector<inference::Outlier> unusual_fish(const Solution& solution) {
  constexpr double kFalseAlarms = 1e-3;
  // A statistic no further than this above its mean is never an outlier, so its tail need not be computed.
  constexpr double kOrdinaryExcess = 10;
  const Problem& problem = *solution.problem;
  const Spread spread = spread_of(problem, solution.unknowns);
  FishSolver solver(solution.curve(), spread, problem.model.correlated);
  // The normal deviate that is as improbable as the fish.
  std::vector<double> scores(problem.histories.size());
  for (std::size_t index = 0; index < scores.size(); ++index) {
    const History& history = problem.histories[index];
    Eigen::Vector3d mode = solution.likelihood.modes()[index];
    const Eigen::Vector3d centre = typical(problem.design->row(history.pattern), solution.unknowns);
    if (!solver.solve(problem.captures_of(history), centre, mode)) continue;
    const double statistic = 2 * solver.misfit() / spread.variance;
    if (statistic > history.count + kOrdinaryExcess)
      scores[index] = normal_quantile(chi_squared_upper_tail(statistic, history.count) / 2);
  }

  const std::size_t count = problem.tagged->fish.size();
  return inference::outliers_beyond(inference::outlier_threshold(count, kFalseAlarms), count,
                                    [&](std::size_t fish) { return scores[problem.history_of_fish[fish]]; });
}

std::size_t lengths_cut_off(const Solution& solution) {
  const Tagged& tagged = *solution.problem->tagged;
  const ShapedCurve curve = solution.curve();
  if (!has_shape(curve.form) || curve.shape >= 0) return 0;
  std::size_t count = 0;
  for (std::size_t fish = 0; fish < tagged.fish.size(); ++fish) {
    for (const Capture& capture : tagged.captures_of(tagged.fish[fish]))
      count += length_at(curve, solution.mode(fish), capture.age) == 0;
  }
  return count;
}

std::vector<FishComparison> compare_fish(const Solution& solution, const Solution& other) {
  const Tagged& tagged = *solution.problem->tagged;
  const double interval = usual_interval(tagged);
  const double unit = tagged.units.length;
  std::vector<FishComparison> compared;
  compared.reserve(tagged.fish.size());
  for (std::size_t fish = 0; fish < tagged.fish.size(); ++fish) {
    const double age = tagged.captures_of(tagged.fish[fish]).back().age + interval;
    const auto asymptote = [&](const Solution& by) { return unit * std::exp(by.mode(fish)[kLinf]); };
    const auto length = [&](const Solution& by) { return unit * length_at(by.curve(), by.mode(fish), age); };
    compared.push_back(
        {asymptote(solution), asymptote(other), tagged.units.user_age(age), length(solution), length(other)});
  }
  return compared;
}

}  // namespace annuli::mixed
