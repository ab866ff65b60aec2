#include "methods/partition/cell_density.hpp"

#include "numerics/distributions.hpp"

namespace annuli::partition {
namespace {

CellDensity normal(const Moments& values, double mean, double variance) {
  const double residual = values.mean - mean;
  const double precision = 1 / variance;
  const double squares = (values.squares + values.weight * residual * residual) * precision;
  return {-(values.weight * (kLogTwoPi + std::log(variance)) + squares) / 2, values.weight * residual * precision,
          (squares - values.weight) * precision / 2};
}

CellDensity lognormal(const AgeCell& cell, double mean, double variance) {
  const double log_variance = std::log1p(variance / (mean * mean));
  const CellDensity of_logs = normal(cell.logs, std::log(mean) - log_variance / 2, log_variance);
  const double by_variance = (of_logs.by_variance - of_logs.by_mean / 2) / (mean * mean + variance);
  return {of_logs.log_density - cell.logs.weight * cell.logs.mean,
          (of_logs.by_mean - 2 * variance * by_variance) / mean, by_variance};
}

CellDensity gamma(const AgeCell& cell, double mean, double variance) {
  const double fish = cell.lengths.weight;
  const double shape = mean * mean / variance;
  const ValueAndSlope term = shape_term(shape);
  const double excess = cell.lengths.mean / mean - 1;
  const double log_ratio_term = cell.logs.mean - std::log(mean) - excess;
  const double by_log_shape = fish * shape * (term.slope + log_ratio_term);
  return {fish * (term.value + shape * log_ratio_term - cell.logs.mean),
          (fish * shape * excess + 2 * by_log_shape) / mean, -by_log_shape / variance};
}

}  // namespace

ValueAndSlope shape_term(double a) {
  if (a < kLeastShapeForSeries) return {a * std::log(a) - a - std::lgamma(a), std::log(a) - digamma(a)};
  ValueAndSlope term{};
  shape_series(a, std::log(a), term.value, term.slope);
  return term;
}

CellDensity cell_density(Likelihood likelihood, const AgeCell& cell, double mean, double variance) {
  if (likelihood == Likelihood::kGamma) return gamma(cell, mean, variance);
  return likelihood == Likelihood::kNormal ? normal(cell.lengths, mean, variance) : lognormal(cell, mean, variance);
}

double density_at(Likelihood likelihood, double length, double mean, double variance) {
  const AgeCell one{.lengths = {1, length}, .logs = {1, std::log(length)}};
  return std::exp(cell_density(likelihood, one, mean, variance).log_density);
}

}  // namespace annuli::partition
