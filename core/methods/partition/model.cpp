#include "methods/partition/model.hpp"

#include "methods/partition/likelihood.hpp"
#include "methods/partition/starting_values.hpp"

namespace annuli::partition {
namespace {

// Partial non-centring (Papaspiliopoulos, Roberts & Skold 2007). A year's effect is its coordinate times this scale:
// sdYear (non-centred) where the data say little of that year, and a constant (centred) where they say much. Either
// form alone would leave a funnel-shaped posterior in the other case.
double effect_scale(const Model& model, int year, double sd) {
  return sd / std::sqrt(1 + sd * sd * model.effect_precisions[year]);
}

// Under a flat prior, the posterior of sdMeasurement or sdX0 is often level from 0 up to a steep wall, where it takes
// all of some age's spread. On the log scale no one step size suits both. So it is sampled as it is, reflecting at its
// bounds, in units of the spread within an age.
bool is_reflected(const Model& model, int name) {
  const std::optional<Prior>& prior = model.unknowns.priors[name];
  return (name == kSdMeasurement || name == kSdX0) && prior && prior->family == Prior::kUniform;
}

double unit_of(const Model& model, int name) { return is_reflected(model, name) ? model.cells->typical_sd : 1; }

std::optional<Spreads> set_parameters(const Model& model, std::span<const double> point, Parameters& parameters) {
  for (int name = 0; name < kNameCount; ++name) {
    const int coordinate = model.coordinate[name];
    parameters[name] = coordinate < 0 ? model.unknowns.fixed[name] : point[coordinate] * unit_of(model, name);
  }
  parameters.effects.resize(model.cells->years);
  for (int year = 0; year < model.cells->years; ++year) {
    parameters.effects[year] = point[model.first_effect + year] * effect_scale(model, year, parameters[kSdYear]);
  }
  if (!model.spreads) return std::nullopt;
  const Spreads spreads = spreads_at(*model.spreads, parameters[kCvK], parameters[kCvW], parameters[kPsi]);
  parameters[kCvK] = spreads.cv_k.value;
  parameters[kCvW] = spreads.cv_w.value;
  return spreads;
}

// The effects' normal prior with its Jacobian. A coordinate has the variance 1 + sdYear^2 precision.
double add_effects(const Model& model, std::span<const double> point, const Parameters& parameters, Parameters& by,
                   std::span<double> gradient) {
  const double sd = parameters[kSdYear];
  double log_density = 0;
  for (int year = 0; year < model.cells->years; ++year) {
    const double z = point[model.first_effect + year];
    const double inverse_variance = 1 / (1 + sd * sd * model.effect_precisions[year]);
    log_density += (std::log(inverse_variance) - z * z * inverse_variance) / 2;
    gradient[model.first_effect + year] = by.effects[year] * effect_scale(model, year, sd) - z * inverse_variance;
    by[kSdYear] += (by.effects[year] * parameters.effects[year] * inverse_variance +
                    (z * z * inverse_variance - 1) * (1 - inverse_variance)) /
                   sd;
  }
  return log_density;
}

// The coordinates of spread_coordinates.hpp suit only vague priors: an informative one would be a curved ridge in them.
bool is_vague(const std::optional<Prior>& prior, bool published) {
  return prior && (published || (prior->family == Prior::kUniform && prior->bounds.lower == 0));
}

std::function<double(const Parameters&, Parameters&)> likelihood_of(const Model& model) {
  if (model.likelihood == Likelihood::kMixture) return MixtureLikelihood(*model.cells, model.orders);
  return LogLikelihood(*model.cells, model.likelihood);
}

// A small part of the spread, unless the prior rules that out.
double term_guess(const Model& model, Name name) {
  constexpr double kShareOfSd = 0.2;
  const double sd = kShareOfSd * model.cells->typical_sd;
  if (!is_reflected(model, name)) return sd;
  const auto [lower, upper] = model.unknowns.priors[name]->bounds;
  return std::min(lower + sd, (lower + upper) / 2) / unit_of(model, name);
}

}  // namespace

Model model_of(const Cells& cells, const Options& options) {
  Model model{&cells, options.likelihood, unknowns_of(cells, options)};
  const auto& priors = model.unknowns.priors;
  model.start = starting_values(cells, model.unknowns);
  for (int name = 0; name < kNameCount; ++name) model.coordinate[name] = priors[name] ? model.first_effect++ : -1;
  if (is_vague(priors[kCvK], options.published_priors) && is_vague(priors[kCvW], options.published_priors)) {
    model.spreads = spread_coordinates(cells, model.start[kK], *priors[kCvK], *priors[kCvW]);
  }
  model.effect_precisions = effect_precisions(cells, model.start);
  model.orders = lowest_orders(cells);
  return model;
}

Posterior posterior_of(const Model& model) {
  std::vector<Prior> priors(model.first_effect + model.cells->years);
  for (int name = 0; name < kNameCount; ++name) {
    const bool replaced = model.spreads && (name == kCvK || name == kCvW);
    if (model.coordinate[name] >= 0 && !replaced) priors[model.coordinate[name]] = *model.unknowns.priors[name];
  }
  std::vector<std::size_t> reflected;
  for (const Name name : kTerms) {
    if (!is_reflected(model, name)) continue;
    reflected.push_back(model.coordinate[name]);
    Bounds& bounds = priors[reflected.back()].bounds;
    bounds = {bounds.lower / unit_of(model, name), bounds.upper / unit_of(model, name)};
  }
  return {std::move(priors),
          [&model, likelihood = likelihood_of(model), parameters = Parameters(), by = Parameters()](
              std::span<const double> point, std::span<double> gradient) mutable {
            const std::optional<Spreads> spreads = set_parameters(model, point, parameters);
            if (!(parameters[kCvK] <= 1)) return -HUGE_VAL;
            double log_density = likelihood(parameters, by);
            if (model.unknowns.published) log_density += published_joint_prior(parameters, by);
            log_density += add_effects(model, point, parameters, by, gradient);
            if (spreads) {
              const SpreadGradient by_spreads = spread_gradient(*spreads, by[kCvK], by[kCvW]);
              by[kCvK] = by_spreads.total;
              by[kCvW] = by_spreads.ratio;
              by[kPsi] += by_spreads.psi;
              log_density += spreads->log_density;
            }
            for (int name = 0; name < kNameCount; ++name) {
              if (model.coordinate[name] >= 0) gradient[model.coordinate[name]] = by[name] * unit_of(model, name);
            }
            return log_density;
          },
          {},
          std::move(reflected)};
}

std::vector<std::vector<double>> guesses_for(const Model& model) {
  // These only start the search, so they need only be plausible.
  constexpr double kLargestSpread = 0.6;  // Inside the default priors of cvK and cvW.
  constexpr double kSdYearGuess = 0.1;
  // psi, and the log ratio of the individuals' spread to that of luck: mostly luck, then mostly individuals at three
  // psi.
  constexpr std::pair<double, double> kSplits[]{{0.5, -1.0}, {0.1, 0.7}, {0.9, 0.7}, {0.5, 0.7}};
  // About the same splits without the spread coordinates: the lesser CV, as a share of the greater.
  constexpr double kLesserCvK = 0.3;
  constexpr double kLesserCvW = 0.5;
  std::vector<std::vector<double>> guesses;
  const double spread = std::min(model.start[kCvW], kLargestSpread);
  for (const auto& [psi, ratio] : kSplits) {
    Parameters guess = model.start;
    guess[kPsi] = psi;
    guess[kSdYear] = kSdYearGuess;
    for (const Name name : kTerms) guess[name] = term_guess(model, name);
    guess[kCvK] = model.spreads ? std::log(spread) : spread * (ratio > 0 ? 1 : kLesserCvK);
    guess[kCvW] = model.spreads ? ratio : spread * (ratio > 0 ? kLesserCvW : 1);
    std::vector<double>& point = guesses.emplace_back(model.first_effect + model.cells->years);
    for (int name = 0; name < kNameCount; ++name) {
      if (model.coordinate[name] >= 0) point[model.coordinate[name]] = guess[name];
    }
  }
  return guesses;
}

Parameters parameters_at(const Model& model, std::span<const double> point) {
  Parameters parameters;
  set_parameters(model, point, parameters);
  return parameters;
}

}  // namespace annuli::partition
