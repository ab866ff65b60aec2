#include "methods/curve/bootstrap.hpp"

#include <algorithm>
#include <numeric>

#include "inference/wald.hpp"
#include "methods/curve/scatter.hpp"
#include "numerics/summaries.hpp"

namespace annuli::curve {
namespace {

// A fit sees only a cell's sums. Beyond this many fish they are drawn from their normal limit, not fish by fish.
constexpr double kMostDrawsPerCell = 200;
// A list of every fish is the quickest to draw from, but takes four bytes a fish.
constexpr double kMostListedFish = 2e6;

}  // namespace

Bootstrap::Urn::Urn(const std::vector<double>& counts) {
  if (std::accumulate(counts.begin(), counts.end(), 0.0) > kMostListedFish) {
    by_count_ = Categorical(counts);
    return;
  }
  for (std::size_t item = 0; item < counts.size(); ++item)
    items_.insert(items_.end(), static_cast<std::size_t>(counts[item]), item);
}

std::size_t Bootstrap::Urn::draw(Random& random) const {
  return items_.empty() ? by_count_.draw(random) : items_[random.below(items_.size())];
}

Bootstrap::Bootstrap(const Fit& fit, const Data& data, Resample resample)
    : fit_(fit), data_(data), resample_(resample) {
  if (resample == Resample::kCases) return;
  Moments all;
  std::vector<double> counts;
  const Scatter scatter(fit);
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    const GroupCurve curve = fit.curve(group);
    const auto fitted_at = [&](double age) {
      const double length = curve.length(age).value;
      return Fitted{length, scatter.sigma(group, length) / scatter.overall()};
    };
    Fitted fitted{};
    double age = NAN;
    for (const Record& record : data.groups[group].records) {
      if (record.age != age) fitted = fitted_at(age = record.age);
      residuals_.push_back(residual_of(record.length, fitted.length, fit.model.design.errors) / fitted.relative_sigma);
      counts.push_back(record.count);
      all.add(residuals_.back(), record.count);
    }
    fitted_.emplace_back();
    for (const AgeCell& cell : data.groups[group].cells) fitted_.back().push_back(fitted_at(cell.age));
  }
  urn_ = Urn(counts);
  for (std::size_t i = 0; i < residuals_.size(); ++i) {
    residuals_[i] -= all.mean;
    double term = counts[i] / all.weight;
    for (double& moment : residual_moments_) {
      moment += term;
      term *= residuals_[i];
    }
  }
}

Moments Bootstrap::drawn_residuals(double fish, Random& random) const {
  double mean = 0;
  double mean_square = 0;
  const double variance = residual_moments_[2];
  if (fish > kMostDrawsPerCell && variance > 0) {
    // The mean and the mean square are jointly normal: the second is drawn from its regression on the first.
    const double slope = residual_moments_[3] / variance;
    const double left = std::max(0.0, residual_moments_[4] - variance * variance - slope * residual_moments_[3]);
    mean = std::sqrt(variance / fish) * random.normal();
    mean_square = variance + slope * mean + std::sqrt(left / fish) * random.normal();
  } else if (variance > 0) {
    // A cell of pooled ages may hold half a fish.
    const int draws = static_cast<int>(std::ceil(fish));
    for (int draw = 0; draw < draws; ++draw) {
      const double residual = residuals_[urn_.draw(random)];
      mean += residual;
      mean_square += residual * residual;
    }
    mean /= std::sqrt(draws * fish);
    mean_square /= draws;
  }
  return {fish, mean, std::max(0.0, fish * (mean_square - mean * mean))};
}

std::vector<AgeCell> Bootstrap::with_drawn_residuals(std::size_t group, Random& random) const {
  const Errors errors = fit_.model.design.errors;
  std::vector<AgeCell> cells = data_.groups[group].cells;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const Moments drawn = drawn_residuals(cells[i].length.weight, random);
    const auto [fitted, relative_sigma] = fitted_[group][i];
    const double spread = relative_sigma * (errors == Errors::kCv ? fitted : 1);
    const double centre = errors == Errors::kLognormal ? std::log(std::max(fitted, fit_.model.least_mean())) : fitted;
    cells[i].length = {drawn.weight, centre + spread * drawn.mean, spread * spread * drawn.squares};
  }
  return cells;
}

// A multinomial draw, as one binomial for each record in turn.
std::vector<double> Bootstrap::drawn_weights(Random& random) const {
  // Keeps the count exact as a double and as an integer.
  constexpr double kMostTrials = 1e15;
  if (data_.sampling) return data_.sampling->resampled_weights(random);
  std::vector<double> weights;
  for (const Group& group : data_.groups) {
    double unseen = group.fish;
    double to_draw = unseen;
    for (const Record& record : group.records) {
      weights.push_back(
          random.binomial(static_cast<std::int64_t>(std::min(to_draw, kMostTrials)), record.count / unseen));
      unseen -= record.count;
      to_draw -= weights.back();
    }
  }
  return weights;
}

std::optional<Coordinates> Bootstrap::replicate(Random& random) const {
  if (resample_ == Resample::kCases) return refit(Reweighted(fit_.model).with(drawn_weights(random)));
  Model model = fit_.model;
  std::vector<std::vector<AgeCell>> cells(model.parts.size());
  for (std::size_t group = 0; group < cells.size(); ++group) {
    cells[group] = with_drawn_residuals(group, random);
    model.parts[group].cells = cells[group];
  }
  return refit(model);
}

std::optional<Coordinates> Bootstrap::refit(const Model& model) const {
  // In -2 log-likelihood; far below the Monte Carlo error of a percentile.
  constexpr double kTolerance = 1e-6;
  constexpr int kMostSteps = 300;
  // As a coordinate: K times the span of ages is then over 30 in the anchored curve.
  constexpr double kSteepRate = 3.5;
  std::size_t ages = 0;
  for (const Model::Part& part : model.parts) {
    ages += part.cells.size();
    if (part.cells.size() < model.per_group.count()) return std::nullopt;
  }
  if (ages < fit_.parameters()) return std::nullopt;

  const MinimiseOptions options{.tolerance = kTolerance, .most_steps = kMostSteps};
  Optimum best = minimise(model, fit_.optimum.coordinates, options);
  // From a limit, such as K = 0 or a step, there may be no slope towards the replicate's optimum.
  const auto is_extreme = [&](const Slots& slots) {
    return model.lacks_asymptote(slots) || std::abs(slots[kRateSlot]) > kSteepRate;
  };
  const bool has_local_optima = model.design.curve.has_corner();
  if (!best.converged || has_local_optima ||
      std::any_of(best.coordinates.begin(), best.coordinates.end(), is_extreme)) {
    for (const Coordinates& start : fit_.starts) {
      Optimum other = minimise(model, start, options);
      const double needed = best.converged ? kTolerance * likelihood_unit(model, best.objective) : 0;
      if (other.objective < best.objective - needed) best = std::move(other);
    }
  }
  return best.converged ? std::optional(std::move(best.coordinates)) : std::nullopt;
}

std::vector<Estimate> percentile_limits(std::span<const Quantity> quantities, const Fit& fit,
                                        const std::vector<Coordinates>& replicates, double level) {
  const Model& model = fit.model;
  std::vector<std::vector<double>> samples(quantities.size());
  for (std::vector<double>& values : samples) values.reserve(replicates.size());
  for (const Coordinates& replicate : replicates) {
    std::optional<GroupCurve> curve;
    for (std::size_t i = 0; i < quantities.size(); ++i) {
      const std::size_t group = quantities[i].group;
      if (i == 0 || group != quantities[i - 1].group) curve.emplace(model, group, replicate[group]);
      const double value = value_of(quantities[i], model, replicate[group], *curve);
      if (!std::isnan(value)) samples[i].push_back(value);
    }
  }
  std::vector<Estimate> limits;
  limits.reserve(samples.size());
  for (std::vector<double>& values : samples) {
    const double df = df_of(quantities[limits.size()], fit);
    const double within =
        follows_design(fit) ? 2 * normal_cdf(inference::student_critical_value(level, df)) - 1 : level;
    limits.push_back({.lower = quantile(values, (1 - within) / 2), .upper = quantile(values, (1 + within) / 2)});
  }
  return limits;
}

}  // namespace annuli::curve
