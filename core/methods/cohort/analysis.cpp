#include "methods/cohort/analysis.hpp"

#include <cmath>

#include "data/messages.hpp"
#include "methods/cohort/comparison.hpp"
#include "numerics/distributions.hpp"
#include "numerics/summaries.hpp"

namespace annuli::cohort {
namespace {

constexpr int kMostBins = 40000;

// Each cell's range is cut into equal bins, and a bin stands at the mean length of its fish.
std::vector<LengthBin> bins_of(const Sample& sample, const Screened& screened, const Grid& grid,
                               const std::vector<int>& cell_of) {
  // Enough to draw the shape of a cell's distribution.
  constexpr int kMostBinsPerCell = 14;
  const std::vector<double>& length = sample.values("length");
  const std::vector<double> count = sample.values_or("count", 1);
  std::vector<double> least(grid.size(), HUGE_VAL);
  std::vector<double> most(grid.size(), 0);
  for (const std::size_t row : screened.rows) {
    least[cell_of[row]] = std::min(least[cell_of[row]], length[row]);
    most[cell_of[row]] = std::max(most[cell_of[row]], length[row]);
  }
  const int each = std::min(kMostBinsPerCell, kMostBins / grid.size());
  std::vector<Moments> sums(grid.size() * each);
  for (const std::size_t row : screened.rows) {
    const int cell = cell_of[row];
    const double share = length[row] > least[cell] ? (length[row] - least[cell]) / (most[cell] - least[cell]) : 0;
    sums[cell * each + std::min(each - 1, static_cast<int>(share * each))].add(length[row], count[row]);
  }
  std::vector<LengthBin> bins;
  for (int i = 0; i < grid.size() * each; ++i) {
    if (sums[i].weight > 0) bins.push_back({i / each, sums[i].mean, sums[i].weight});
  }
  return bins;
}

// An extreme length inflates the variance of its own cell, so it is judged by at most twice the median for its age.
std::vector<inference::Outlier> outliers_of(const Sample& sample, const Screened& screened, const Grid& grid,
                                            const std::vector<int>& cell_of, const std::vector<FittedCell>& cells) {
  std::vector<double> sd(grid.size());
  for (int age = 0; age < grid.ages; ++age) {
    std::vector<double> variances;
    for (int cell = age; cell < grid.size(); cell += grid.ages) {
      if (grid.cells[cell].fish > 0) variances.push_back(cells[cell].variance);
    }
    if (variances.empty()) continue;
    const double most = 2 * upper_median(variances);
    for (int cell = age; cell < grid.size(); cell += grid.ages)
      sd[cell] = std::sqrt(std::min(cells[cell].variance, most));
  }

  // Real lengths have heavier tails than the normal, so even a small sample needs this many standard deviations.
  constexpr double kLeastThreshold = 5;
  constexpr double kFalseAlarms = 0.01;
  const double threshold = std::max(kLeastThreshold, inference::outlier_threshold(fish_in(grid), kFalseAlarms));
  const std::vector<double>& length = sample.values("length");
  auto outliers = inference::outliers_beyond(threshold, screened.rows.size(), [&](std::size_t index) {
    const std::size_t row = screened.rows[index];
    return (length[row] - cells[cell_of[row]].mean) / sd[cell_of[row]];
  });
  for (inference::Outlier& outlier : outliers) outlier.index = screened.rows[outlier.index];
  return outliers;
}

void add_models(Analysis& analysis, const std::vector<Model>& models, const Options& options,
                const std::optional<CellErrors>& errors, const std::vector<double>& covariate) {
  const bool balanced = options.subsample && options.subsample->balance_ages;
  for (std::size_t i = 0; i < models.size(); ++i) {
    std::optional<ScoreVariance> scores;
    if (errors)
      scores.emplace(models[i], *errors, balanced ? ScoreVariance::kWithoutMisfit : ScoreVariance::kWithMisfit);
    Estimates& fit = analysis.models.emplace_back(estimates_of(models[i], options.level, scores));
    if (errors) fit.effective_parameters = effective_parameters(models[i], *errors);
    if (!covariate.empty() && i + 1 == models.size())
      analysis.covariate_effects = covariate_effects(models[i], fit, scores, covariate, options.level);
    auto& test = analysis.tests.emplace_back();
    if (i == 0) continue;
    const Estimates& smaller = analysis.models[i - 1];
    const int df = fit.parameters - smaller.parameters;
    if (df <= 0) continue;
    test = errors ? rao_scott_test(models[i - 1], models[i], df, *errors)
                  : inference::likelihood_ratio_test(2 * (fit.log_likelihood - smaller.log_likelihood), df);
  }
}

void add_dispersion(Analysis& analysis, const Model& model, const std::optional<CellErrors>& errors) {
  double squares = 0;
  double sampled = 0;
  for (const FittedCell& cell : analysis.cells) {
    if (cell.basis != Basis::kSampled) continue;
    squares += cell.residual * cell.residual;
    ++sampled;
  }
  // Half of the parameters, and K, describe means.
  analysis.dispersion_df = sampled - std::ceil((analysis.requested().parameters + 1) / 2.0);
  if (analysis.dispersion_df < 1) return;
  analysis.dispersion = squares / (errors ? expected_residual_squares(model, *errors) : analysis.dispersion_df);
  const double df = analysis.dispersion_df / (errors ? errors->redundancy : 1);
  analysis.dispersion_p = chi_squared_upper_tail(analysis.dispersion * df, df);
}

// A start on its floor is marked as that already.
void withhold_starts(const Grid& grid, const std::vector<ImpossibleCell>& impossible, Estimates& fit) {
  for (std::size_t index = 0; index < grid.cohorts.size(); ++index) {
    Parameter& variance = fit.starts[index].variance;
    const auto is_its_spread = [&](const ImpossibleCell& one) {
      return one.cell == grid.cohorts[index].start && !one.is_mean;
    };
    if (variance.status != Status::kBound && std::any_of(impossible.begin(), impossible.end(), is_its_spread))
      variance.withhold();
  }
}

// Drops, from both ends, the ages with fewer than three fish in an average survey.
std::optional<AgeRange> suggested_ages(const Grid& grid) {
  constexpr double kFewestFishPerSurvey = 3.0;
  const std::vector<Typical> ages = typical_by_age(grid);
  const double enough = kFewestFishPerSurvey * sampled_years(grid).size();
  int youngest = 0;
  int oldest = grid.ages - 1;
  while (youngest < oldest && ages[youngest].fish < enough) ++youngest;
  while (youngest < oldest && ages[oldest].fish < enough) --oldest;
  if (oldest - youngest < 2 || oldest - youngest == grid.ages - 1) return std::nullopt;
  return AgeRange{grid.first_age + youngest, grid.first_age + oldest};
}

}  // namespace

void require_growth_rate(const Model& model, const Options& options) {
  if (estimates_of(model, options.level).k.status != Status::kUnknown) return;
  throw Refusal(std::string("These data cannot tell K from the asymptote: too few cohorts were caught in more than ") +
                "one year, at too few ages. " + (options.bounds.empty() ? "" : "Try fewer classes. ") +
                (options.yearly ? "Try a constant asymptote, or" : "Add years or ages, or") + " use the curve method.");
}

Analysis analyse(const Sample& sample, const Screened& screened, const std::vector<Model>& models,
                 const Options& options, const std::optional<Design>& design, const std::vector<double>& covariate) {
  const Grid& grid = *models.back().grid;
  Analysis analysis;
  analysis.follows_design = design.has_value();
  const auto errors = design ? std::optional(cell_errors_of(*design, grid)) : std::nullopt;
  add_models(analysis, models, options, errors, covariate);
  analysis.cells = fitted_cells(models.back(), analysis.requested(), options, errors);
  add_common_starts(grid, analysis.cells, analysis.models.back());
  if (models.size() > 1)
    analysis.constant_cells = fitted_cells(models.front(), analysis.models.front(), options, errors);

  const std::vector<double>& year = sample.values("year");
  const std::vector<double>& age = sample.values("age");
  std::vector<int> cell_of(sample.size());
  for (const std::size_t row : screened.rows) cell_of[row] = grid.cell_at(year[row], age[row]);
  analysis.bins = bins_of(sample, screened, grid, cell_of);
  analysis.outliers = outliers_of(sample, screened, grid, cell_of, analysis.cells);
  add_dispersion(analysis, models.back(), errors);
  analysis.impossible_cells = withhold_impossible(grid, analysis.cells);
  if (models.size() > 1) withhold_impossible(grid, analysis.constant_cells);
  withhold_starts(grid, analysis.impossible_cells, analysis.models.back());
  analysis.histograms = histograms_of(sample, screened, grid, row_weights(sample, screened, design), analysis.cells);
  const std::vector<double>& lengths = sample.values("length");
  for (const std::size_t row : screened.rows) analysis.longest = std::max(analysis.longest, lengths[row]);
  analysis.suggested_ages = suggested_ages(grid);
  return analysis;
}

}  // namespace annuli::cohort
