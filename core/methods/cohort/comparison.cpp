#include "methods/cohort/comparison.hpp"

#include <numeric>

#include "methods/cohort/likelihood.hpp"
#include "methods/cohort/score_variance.hpp"
#include "numerics/distributions.hpp"

namespace annuli::cohort {
namespace {

std::vector<double> unit_vector(int size, int index) {
  std::vector<double> vector(size);
  vector[index] = 1;
  return vector;
}

// By parameter of the larger model: the one of the smaller model that it equals under the null hypothesis.
std::vector<int> parents_in(const Layout& smaller, const Layout& larger) {
  std::vector<int> parents(larger.size, smaller.retention());
  for (const int part : {0, 1}) {
    for (std::size_t c = 0; c < larger.starts.size(); ++c) parents[larger.starts[c] + part] = smaller.starts[c] + part;
    for (int period = 0; period < larger.periods(); ++period) {
      for (int in_class = 0; in_class < larger.form.classes; ++in_class)
        parents[larger.step(period, in_class) + part] = smaller.step(period, 0) + part;
    }
  }
  return parents;
}

}  // namespace

// The trace of H^-1 V, with H the information and V the covariance of the gradient.
double effective_parameters(const Model& model, const CellErrors& errors) {
  const SkylineFactor information = expected_information(model, states_of(model, model.values));
  const ScoreVariance scores(model, errors, ScoreVariance::kWithoutMisfit);
  double trace = 0;
  for (int i = 0; i < model.layout.size; ++i)
    trace += information.solve(scores.times(unit_vector(model.layout.size, i)))[i];
  return trace;
}

double expected_residual_squares(const Model& model, const CellErrors& errors) {
  // A larger grid is judged by an even spread of its cells, which takes in every age.
  constexpr int kMostCells = 1000;
  const Grid& grid = *model.grid;
  const std::vector<State> states = states_of(model, model.values);
  const SkylineFactor information = expected_information(model, states);
  const ScoreVariance scores(model, errors, ScoreVariance::kWithoutMisfit);
  std::vector<int> sampled;
  for (int cell = 0; cell < grid.size(); ++cell) {
    if (grid.cells[cell].fish > 0) sampled.push_back(cell);
  }
  std::size_t stride = 1 + sampled.size() / kMostCells;
  while (std::gcd(stride, grid.ages) > 1) ++stride;
  Moments squares;
  for (std::size_t i = 0; i < sampled.size(); i += stride) {
    const int cell = sampled[i];
    squares.add(scores.residual_variance(cell, information) /
                variance_of_mean(errors, grid, cell, states[cell].variance));
  }
  return squares.mean * sampled.size();
}

// The deviance is a sum of chi-squares, weighted by the eigenvalues of M = (H^-1 - E H0^-1 E') V. All are taken at the
// smaller model's fit, whose information is H0 and whose parameters E copies to those of the larger.
inference::HypothesisTest rao_scott_test(const Model& smaller, const Model& larger, int df, const CellErrors& errors) {
  Model null = warm_started(smaller, *larger.grid, larger.layout.form);
  null.classes = larger.classes;
  const std::vector<State> states = states_of(smaller, smaller.values);
  const SkylineFactor information = expected_information(null, states);
  const SkylineFactor null_information = expected_information(smaller, states);
  const ScoreVariance scores(null, errors, ScoreVariance::kWithoutMisfit);
  const std::vector<int> parents = parents_in(smaller.layout, larger.layout);
  const int size = larger.layout.size;

  std::vector<std::vector<double>> columns;
  for (int i = 0; i < size; ++i) {
    const std::vector<double> covariances = scores.times(unit_vector(size, i));
    std::vector<double> pooled(smaller.layout.size);
    for (int j = 0; j < size; ++j) pooled[parents[j]] += covariances[j];
    pooled = null_information.solve(std::move(pooled));
    std::vector<double>& column = columns.emplace_back(information.solve(covariances));
    for (int j = 0; j < size; ++j) column[j] -= pooled[parents[j]];
  }
  double trace = 0;
  double trace_of_square = 0;
  for (int i = 0; i < size; ++i) {
    trace += columns[i][i];
    for (int j = 0; j < size; ++j) trace_of_square += columns[i][j] * columns[j][i];
  }
  const double ratio = std::max(0.0, 2 * (log_likelihood(larger) - log_likelihood(smaller))) / trace;
  const double test_df = trace * trace / trace_of_square;
  // The trace pools the test's dimensions, so stations that are fished every year count once in each.
  double yearly_df = 0;
  for (const double units : errors.units_by_year) yearly_df += std::max(0.0, units - 1);
  return {ratio * df, f_upper_tail(ratio, test_df, std::max(errors.df, std::min(yearly_df, test_df * errors.df)))};
}

}  // namespace annuli::cohort
