#include "methods/survey/priors.hpp"

#include <algorithm>

#include "data/messages.hpp"

namespace annuli::survey {
namespace {

// The defaults are meant to be vague: bounds far beyond any plausible value. Where the likelihood levels off, as it
// does when Linf rises or t0 falls, a flat prior without them would leave the posterior improper.
Bounds default_bounds(const Model& model, const CellSample& sample, std::size_t slot) {
  constexpr double kBoundFactor = 10;  // Times the longest fish for a length, and the oldest age + 1 for an age.
  constexpr double kHighestRate = 3;
  constexpr double kHighestSteepness = 10;  // Growth then stops within half a year.
  constexpr double kLargestShape = 5;       // Von Bertalanffy's is -1, and the logistic's 1.
  const double ages = std::floor(sample.oldest) + 1;
  const CurveParameter& parameter = model.curve.parameters[slot];
  switch (parameter.kind) {
    case CurveParameter::kAsymptote:
    case CurveParameter::kLength:
    case CurveParameter::kPositiveLength:
    case CurveParameter::kLengthPerAge:
    case CurveParameter::kGrowthRate:
      return {0, (parameter.name == "L0" ? 1 : kBoundFactor) * sample.longest};
    case CurveParameter::kRate:
      return {0, kHighestRate};
    case CurveParameter::kSignedRate:
      return {-kHighestRate, kHighestRate};
    case CurveParameter::kSteepness:
      return {0, kHighestSteepness};
    case CurveParameter::kCrossingAge:
    case CurveParameter::kInflectionAge:
      return {-kBoundFactor * ages, model.curve.is_zero_age(slot) ? 0 : kBoundFactor * ages};
    // Beyond the sampled ages, a curve of two phases shows only one.
    case CurveParameter::kTurningAge:
      return {-ages, ages};
    case CurveParameter::kMaturityAge:
      return {youngest_age(model, sample), std::max(sample.oldest, youngest_age(model, sample) + 1)};
    case CurveParameter::kShape:
      return {-kLargestShape, kLargestShape};
    case CurveParameter::kAmplitude:
    case CurveParameter::kPhase:
      break;
  }
  return {0, 1};
}

std::vector<Prior> default_priors(const Model& model, const CellSample& sample, double middle_of_ts) {
  constexpr double kVagueShapeAndScale = 0.001;  // The customary inverse gamma.
  // Of an exponential prior. All large kappas give much the same short season, to which a flat prior would give most
  // of its weight. At this one's mean, 95 % of a year's growth takes 18 weeks.
  constexpr double kMeanKappa = 4;
  std::vector<Prior> priors;
  for (std::size_t slot = 0; slot < model.curve.size(); ++slot)
    priors.push_back({Prior::kUniform, default_bounds(model, sample, slot)});
  priors.push_back({Prior::kInverseGammaVariance, {.lower = 0}, kVagueShapeAndScale, kVagueShapeAndScale});
  priors.resize(model.first_seasonal() + model.clock.parameters(), {Prior::kUniform, {0, 1}});
  if (model.clock.form == SeasonalClock::kVonMises)
    priors[model.first_seasonal()] = {Prior::kGamma, {0, kMostConcentration}, 1, 1 / kMeanKappa};
  if (const auto phase = model.phase_slot()) priors[*phase].bounds = {middle_of_ts - 0.5, middle_of_ts + 0.5};
  return priors;
}

// In the ogle form, the curve must rise through the given length.
void keep_above_given_length(const GrowthCurve& curve, std::vector<Prior>& priors) {
  const std::optional<int> slot = curve.slot_of(CurveParameter::kAsymptote);
  if (!slot) return;
  Bounds& bounds = priors[*slot].bounds;
  bounds.lower = std::max(bounds.lower, curve.constants.length);
  if (bounds.lower >= bounds.upper) {
    throw Refusal("The option \"fixed.Lr\" must be below " + show(bounds.upper) +
                  ", the most that the prior of Linf allows.");
  }
}

}  // namespace

Bounds possible_values(CurveParameter::Kind kind) {
  switch (kind) {
    case CurveParameter::kSignedRate:
    case CurveParameter::kCrossingAge:
    case CurveParameter::kInflectionAge:
    case CurveParameter::kTurningAge:
    case CurveParameter::kShape:
      return {};
    case CurveParameter::kAmplitude:
      return {0, 1};
    case CurveParameter::kPhase:
      return {-1, 2};
    default:
      return {.lower = 0};
  }
}

std::string parameter_name(const Model& model, std::size_t parameter) {
  if (parameter < model.curve.size()) return model.curve.parameters[parameter].name;
  if (parameter == model.sigma_slot()) return "sigma";
  if (!model.clock.is_smooth()) return "share";
  if (parameter == model.phase_slot()) return "ts";
  return model.clock.form == SeasonalClock::kSomers ? "C" : "kappa";
}

std::vector<Prior> priors_for(const Model& model, const CellSample& sample, const UserPriors& user,
                              double middle_of_ts) {
  std::vector<Prior> priors = default_priors(model, sample, middle_of_ts);
  for (std::size_t i = 0; i < priors.size(); ++i) {
    const std::string name = parameter_name(model, i);
    if (!user.contains(name)) continue;
    Bounds& bounds = (priors[i] = with_default_bounds(user.at(name), priors[i].bounds)).bounds;
    if (bounds.lower >= bounds.upper) {
      throw Refusal("The option \"priors." + name + "\" needs both bounds, for the default one leaves no room.");
    }
    if (model.curve.is_zero_age(i)) bounds.upper = std::min(bounds.upper, youngest_age(model, sample));
    if (bounds.lower >= bounds.upper) {
      throw Refusal("The option \"priors." + name + "\" must allow values below " + show(bounds.upper) +
                    ", the youngest age in model " + model.kind.name + ", or a fish would have no length.");
    }
  }
  keep_above_given_length(model.curve, priors);
  return priors;
}

}  // namespace annuli::survey
