#include "methods/cohort/score_variance.hpp"

#include <cmath>
#include <numeric>

#include "numerics/dot.hpp"

namespace annuli::cohort {

// With weight W, mean square s and e = mean - m, the scores are W e / v and W (s + e^2 - v) / (2 v^2).
ScoreVariance::ScoreVariance(const Model& model, const CellErrors& errors, Misfit misfit)
    : model_(&model), errors_(&errors), states_(states_of(model, model.values)), slopes_(states_.size()) {
  for (std::size_t cell = 0; cell < states_.size(); ++cell) {
    if (model.grid->cells[cell].fish == 0) continue;
    const Moments& lengths = model.grid->cells[cell].lengths;
    const double v = states_[cell].variance;
    const double e = misfit == kWithMisfit ? lengths.mean - states_[cell].mean : 0;
    const double excess = misfit == kWithMisfit ? lengths.squares / lengths.weight + e * e - v : 0;
    const double for_mean = lengths.weight / v;
    const double for_variance = lengths.weight / (2 * v * v);
    slopes_[cell] = {{for_mean, 0, for_mean * e}, {2 * e * for_variance, for_variance, excess * for_variance}};
  }
}

std::vector<double> ScoreVariance::times(const std::vector<double>& direction) const {
  return to_parameters(covariance_times(to_summaries(direction)).by_summary);
}

double ScoreVariance::df_along(const std::vector<double>& direction) const {
  return covariance_times(to_summaries(direction)).df;
}

double ScoreVariance::residual_variance(int cell, const SkylineFactor& information) const {
  const int mean = kSummaries * cell + kMean;
  std::vector<double> slopes(kSummaries * states_.size());
  slopes[mean] = 1 / slopes_[cell].of_mean[kMean];
  // From the gradient of the fitted mean by the parameters, to its slopes by the summaries.
  slopes = to_summaries(information.solve(to_parameters(slopes)));
  slopes[mean] -= 1;
  return dot(slopes, covariance_times(slopes).by_summary);
}

// Carries the change in the parameters forward along each cohort.
std::vector<double> ScoreVariance::to_summaries(const std::vector<double>& direction) const {
  const Grid& grid = *model_->grid;
  const double r = model_->retention();
  std::vector<double> by_summary(kSummaries * grid.size());
  for (std::size_t index = 0; index < grid.cohorts.size(); ++index) {
    double mean = 0;
    double variance = 0;
    for (int step = 0; step < grid.cohorts[index].cells; ++step) {
      const int cell = grid.cohorts[index].cell(step);
      const int source = model_->source(index, step);
      const State& state = states_[cell];
      mean = state.mean_by_previous * mean + state.mean_by_source * direction[source];
      variance = r * r * variance + direction[source + 1];
      for (int summary = 0; summary < kSummaries; ++summary) {
        by_summary[kSummaries * cell + summary] =
            slopes_[cell].of_mean[summary] * (mean + state.mean_by_retention * direction.back()) +
            slopes_[cell].of_variance[summary] * (variance + state.variance_by_retention * direction.back());
      }
    }
  }
  return by_summary;
}

// The transpose of to_summaries().
std::vector<double> ScoreVariance::to_parameters(const std::vector<double>& by_summary) const {
  const Grid& grid = *model_->grid;
  const double r = model_->retention();
  std::vector<double> by_parameter(model_->layout.size);
  for (std::size_t index = 0; index < grid.cohorts.size(); ++index) {
    double mean = 0;
    double variance = 0;
    for (int step = grid.cohorts[index].cells - 1; step >= 0; --step) {
      const int cell = grid.cohorts[index].cell(step);
      const int source = model_->source(index, step);
      const State& state = states_[cell];
      const auto score = [&](const std::array<double, kSummaries>& slopes) {
        return std::inner_product(slopes.begin(), slopes.end(), &by_summary[kSummaries * cell], 0.0);
      };
      const double own_mean = score(slopes_[cell].of_mean);
      const double own_variance = score(slopes_[cell].of_variance);
      by_parameter.back() += own_mean * state.mean_by_retention + own_variance * state.variance_by_retention;
      by_parameter[source] += state.mean_by_source * (mean + own_mean);
      by_parameter[source + 1] += variance + own_variance;
      mean = state.mean_by_previous * (mean + own_mean);
      variance = r * r * (variance + own_variance);
    }
  }
  return by_parameter;
}

// For the summaries that show no error of their own. A year's cells of one cluster each are taken to share it.
void ScoreVariance::add_model_errors(int year, const std::vector<double>& by_summary,
                                     std::vector<double>& product) const {
  const Grid& grid = *model_->grid;
  const double correlation = errors_->correlation;
  std::vector<int> lone_cells;
  double shared = 0;
  for (int cell = year * grid.ages; cell < (year + 1) * grid.ages; ++cell) {
    if (grid.cells[cell].fish == 0) continue;
    const int first = kSummaries * cell;
    const double v = states_[cell].variance;
    if (!shows_error(*errors_, grid, cell, kSquare))
      product[first + kSquare] += 2 * v * v / effective_fish(grid, cell) * by_summary[first + kSquare];
    if (shows_error(*errors_, grid, cell, kMean)) continue;
    product[first + kMean] += (1 - correlation) * v / effective_fish(grid, cell) * by_summary[first + kMean];
    shared += std::sqrt(v) * by_summary[first + kMean];
    lone_cells.push_back(cell);
  }
  for (const int cell : lone_cells)
    product[kSummaries * cell + kMean] += correlation * std::sqrt(states_[cell].variance) * shared;
}

ScoreVariance::Product ScoreVariance::covariance_times(const std::vector<double>& by_summary) const {
  const Grid& grid = *model_->grid;
  const int width = kSummaries * grid.ages;
  std::vector<double> product(by_summary.size());
  double variance = 0;
  double squares_over_df = 0;
  const auto add_stratum = [&](double part, double df) {
    variance += part;
    squares_over_df += part * part / df;
  };
  for (int year = 0; year < grid.years; ++year) {
    const double* in = &by_summary[year * width];
    double* out = &product[year * width];
    for (int row = 0; row < width; ++row) {
      const double* covariances = &errors_->within_years[year][row * width];
      for (int column = 0; in[row] != 0 && column < width; ++column) out[column] += covariances[column] * in[row];
    }
    add_model_errors(year, by_summary, product);
    // A year of one unit borrows its errors from all the others.
    const double units = errors_->units_by_year[year];
    add_stratum(std::inner_product(in, in + width, out, 0.0), units > 1 ? units - 1 : errors_->df);
  }
  double across = 0;
  for (const SparseVector& effect : errors_->across_years) {
    double along = 0;
    for (const auto [index, value] : effect) along += value * by_summary[index];
    for (const auto [index, value] : effect) product[index] += value * along;
    across += along * along;
  }
  add_stratum(across, std::max(1.0, errors_->across_years.size() - 1.0));
  const double df = squares_over_df > 0 ? variance * variance / squares_over_df : errors_->df;
  return {std::move(product), std::clamp(df, 1.0, errors_->df)};
}

}  // namespace annuli::cohort
