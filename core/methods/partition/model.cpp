#include "methods/partition/model.hpp"

#include "methods/partition/guess.hpp"
#include "methods/partition/likelihood.hpp"

namespace annuli::partition {
namespace {

// A year's effect is its coordinate times this: sdYear where the data say little of that year, and a constant where
// they say much. Either choice alone would leave a funnel in the other case.
double effect_scale(const Model& model, int year, double sd) {
  return sd / std::sqrt(1 + sd * sd * model.effect_precisions[year]);
}

std::optional<Spreads> set_parameters(const Model& model, std::span<const double> point, Parameters& parameters) {
  for (int name = 0; name < kNameCount; ++name) {
    parameters[name] = model.place[name] < 0 ? model.unknowns.fixed[name] : point[model.place[name]];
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
    const double narrow = 1 / (1 + sd * sd * model.effect_precisions[year]);
    log_density += (std::log(narrow) - z * z * narrow) / 2;
    gradient[model.first_effect + year] = by.effects[year] * effect_scale(model, year, sd) - z * narrow;
    by[kSdYear] += (by.effects[year] * parameters.effects[year] * narrow + (z * z * narrow - 1) * (1 - narrow)) / sd;
  }
  return log_density;
}

// A prior that says more than a ceiling would be bent by the change of coordinates.
bool is_vague(const std::optional<Prior>& prior, bool published) {
  return prior && (published || (prior->family == Prior::kUniform && prior->bounds.lower == 0));
}

}  // namespace

Model model_of(const Cells& cells, const Options& options) {
  Model model{&cells, options.likelihood, unknowns_of(cells, options)};
  const auto& priors = model.unknowns.priors;
  model.rough = rough_parameters(cells, model.unknowns);
  for (int name = 0; name < kNameCount; ++name) model.place[name] = priors[name] ? model.first_effect++ : -1;
  if (is_vague(priors[kCvK], options.published_priors) && is_vague(priors[kCvW], options.published_priors)) {
    model.spreads = spread_coordinates(cells, model.rough[kK], *priors[kCvK], *priors[kCvW]);
  }
  model.effect_precisions = effect_precisions(cells, model.rough);
  return model;
}

Posterior posterior_of(const Model& model) {
  std::vector<Prior> priors(model.first_effect + model.cells->years);
  for (int name = 0; name < kNameCount; ++name) {
    const bool replaced = model.spreads && (name == kCvK || name == kCvW);
    if (model.place[name] >= 0 && !replaced) priors[model.place[name]] = *model.unknowns.priors[name];
  }
  return {std::move(priors),
          [&model, likelihood = LogLikelihood(*model.cells, model.likelihood), parameters = Parameters(),
           by = Parameters()](std::span<const double> point, std::span<double> gradient) mutable {
            const std::optional<Spreads> spreads = set_parameters(model, point, parameters);
            if (!(parameters[kCvK] <= 1)) return -HUGE_VAL;
            double log_density = likelihood(parameters, by);
            if (model.unknowns.published) log_density += published_joint_prior(parameters, by);
            log_density += add_effects(model, point, parameters, by, gradient);
            if (spreads) {
              const SpreadGradient pulled = pulled_back(*spreads, by[kCvK], by[kCvW]);
              by[kCvK] = pulled.total;
              by[kCvW] = pulled.ratio;
              by[kPsi] += pulled.psi;
              log_density += spreads->log_density;
            }
            for (int name = 0; name < kNameCount; ++name) {
              if (model.place[name] >= 0) gradient[model.place[name]] = by[name];
            }
            return log_density;
          }};
}

std::vector<std::vector<double>> guesses_for(const Model& model) {
  std::vector<std::vector<double>> guesses;
  const double spread = std::min(model.rough[kCvW], 0.6);
  for (const auto& [psi, ratio] : {std::pair{0.5, -1.0}, {0.1, 0.7}, {0.9, 0.7}, {0.5, 0.7}}) {
    Parameters guess = model.rough;
    guess[kPsi] = psi;
    guess[kSdYear] = 0.1;
    guess[kCvK] = model.spreads ? std::log(spread) : spread * (ratio > 0 ? 1 : 0.3);
    guess[kCvW] = model.spreads ? ratio : spread * (ratio > 0 ? 0.5 : 1);
    std::vector<double>& point = guesses.emplace_back(model.first_effect + model.cells->years);
    for (int name = 0; name < kNameCount; ++name) {
      if (model.place[name] >= 0) point[model.place[name]] = guess[name];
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
