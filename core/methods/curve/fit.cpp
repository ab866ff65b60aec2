#include "methods/curve/fit.hpp"

#include <numbers>
#include <utility>

#include "inference/ranking.hpp"
#include "inference/wald.hpp"
#include "methods/curve/scatter.hpp"
#include "methods/curve/uncertainty.hpp"

namespace annuli::curve {
namespace {

double normal_log_likelihood(double squares, double n) {
  return -n / 2 * (std::log(2 * std::numbers::pi * squares / n) + 1);
}

Goodness goodness_of_least_squares(const Fit& fit, const Data& data) {
  const double n = fit.model.fish;
  const double longest = fit.model.scales.longest;
  const Model::Sums sums = fit.model.linearise(fit.optimum.coordinates).sums;
  const Errors errors = fit.model.design.errors;

  Goodness goodness{.parameters = fit.parameters() + (fit.model.own_sigmas ? fit.model.parts.size() : 1)};
  goodness.rss = errors == Errors::kNormal ? sums.squares * longest * longest : sums.squares;
  goodness.sigma = std::sqrt(goodness.rss / (fit.model.uses_likelihood_ratio() ? n : fit.df()));
  // The last term makes it a density of length itself under each error model.
  const double log_spreads = errors == Errors::kCv ? sums.log_means + n * std::log(longest) : data.log_length_sum;
  // The geometric mean of the groups' mean squares, over their arithmetic one.
  const double evenness = fit.model.own_sigmas ? n * std::exp(sums.log_variances / n) / sums.squares : 1;
  goodness.log_likelihood = normal_log_likelihood(goodness.rss * evenness, n) - log_spreads;
  return goodness;
}

Goodness goodness_of_likelihood(const Fit& fit, const Data& data) {
  const Model& model = fit.model;
  const Errors errors = model.design.errors;
  const double log_units =
      errors == Errors::kLognormal ? data.log_length_sum : model.fish * std::log(model.scales.longest);
  // Each group's shares sum to 1.
  const std::size_t constraints = model.observation->readings ? model.parts.size() : 0;
  return {.rss = kNone,
          .sigma = Scatter(fit).overall(),
          .log_likelihood = normal_log_likelihood(fit.optimum.objective, model.fish) - log_units,
          .parameters = fit.parameters() + fit.optimum.nuisance.size() - constraints};
}

}  // namespace

// The likelihood is climbed from the least-squares curve, and from slower and faster ones.
Fit best_fit(const Design& design, const Data& data, const std::vector<const Fit*>& related) {
  // Each start is followed only until it can be ranked.
  constexpr double kStartTolerance = 1e-3;
  constexpr int kMostStepsPerStart = 60;
  constexpr std::size_t kMostOtherStarts = 3;
  Fit fit = fit_design(design, data, related);
  if (!data.observation) return fit;

  Model& model = fit.model;
  model.observation = data.observation;
  std::vector<Coordinates> starts = std::exchange(fit.starts, {});
  starts.resize(std::min(starts.size(), related.empty() ? kMostOtherStarts : 0));
  starts.push_back(fit.optimum.coordinates);
  for (const Fit* other : related) {
    if (auto start = start_from(*other, model)) starts.push_back(std::move(*start));
  }
  Optimum best;
  for (const Coordinates& start : starts) {
    model.nuisance = nuisance_at(model, start);
    keep_better(best, minimise(model, start, {.tolerance = kStartTolerance, .most_steps = kMostStepsPerStart}));
  }
  model.nuisance = best.nuisance;
  fit.optimum = minimise(model, best.coordinates);
  model.nuisance = fit.optimum.nuisance;
  canonicalise(model, fit.optimum.coordinates);
  return fit;
}

Fit full_fit(const Design& design, const Data& data, const std::vector<const Fit*>& related) {
  Fit fit = best_fit(design, data, related);
  if (!data.is_plain()) fit.uncertainty = std::make_shared<Uncertainty>(fit.model, fit.optimum, data);
  return fit;
}

bool follows_design(const Fit& fit) { return fit.uncertainty && fit.uncertainty->has_design; }

Estimate reading_cv(const Fit& fit, double critical_value) {
  const int place = fit.uncertainty->layout.place(0, kLogReadingCvPlace);
  if (place == Layout::kNowhere) return {fit.model.observation->readings.value().cv.value_or(kNone)};
  const double log_cv = fit.optimum.nuisance[reading_cv_index(fit.model)];
  const double cv = std::exp(log_cv);
  if (log_cv <= std::log(kLeastReadingCv) || log_cv >= std::log(kMostReadingCv)) return {cv};
  return inference::wald_on_log_scale(cv, cv * std::sqrt(fit.uncertainty->design(place, place)), critical_value);
}

FishBehind fish_behind(const Fit& fit, std::optional<std::size_t> own_group) {
  const Model& model = fit.model;
  return own_group && model.own_sigmas ? fish_of_group(model, *own_group) : FishBehind{model.fish, fit.df()};
}

double interval_df(const Fit& fit, std::optional<std::size_t> own_group) {
  if (!follows_design(fit)) return fish_behind(fit, own_group).df;
  return std::max(1.0, own_group ? fit.uncertainty->group_df[*own_group] : fit.uncertainty->df);
}

Goodness goodness_of(const Fit& fit, const Data& data) {
  const Model& model = fit.model;
  const double n = model.fish;
  Goodness goodness = model.observation ? goodness_of_likelihood(fit, data) : goodness_of_least_squares(fit, data);
  if (is_exact(fit)) goodness.log_likelihood = kNone;
  const double excess = follows_design(fit) ? fit.uncertainty->effective_parameters - fit.parameters() : 0;
  goodness.effective_parameters = goodness.parameters + excess;
  goodness.aic = inference::aic(goodness.log_likelihood, goodness.effective_parameters);
  goodness.aicc = inference::aicc(goodness.log_likelihood, goodness.parameters, n) + 2 * excess;
  return goodness;
}

}  // namespace annuli::curve
