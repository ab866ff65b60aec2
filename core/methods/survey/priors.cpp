#include "methods/survey/priors.hpp"

#include <algorithm>

#include "data/messages.hpp"

namespace annuli::survey {

std::string parameter_name(const Model& model, std::size_t parameter) {
  constexpr std::array kNames{"Linf", "K", "t0", "sigma", "C", "ts"};
  return parameter >= kFirstSeasonal && model.clock.form == SeasonalClock::kPiecewise ? "share" : kNames[parameter];
}

std::vector<Prior> priors_for(const Model& model, const CellSample& sample, const UserPriors& user,
                              double middle_of_ts) {
  // The defaults are meant to be vague: bounds far beyond any plausible value, and the customary inverse gamma.
  constexpr double kBoundFactor = 10;  // Times the longest fish for Linf, and the oldest age + 1 for -t0.
  constexpr double kHighestRate = 3;
  constexpr double kVagueShapeAndScale = 0.001;
  // As t0 falls the curve turns flat and the likelihood levels off, so t0 needs a bound just as Linf does.
  std::vector<Prior> priors{{Prior::kUniform, {0, kBoundFactor * sample.longest}},
                            {Prior::kUniform, {0, kHighestRate}},
                            {Prior::kUniform, {-kBoundFactor * (std::floor(sample.oldest) + 1), 0}},
                            {Prior::kInverseGammaVariance, {.lower = 0}, kVagueShapeAndScale, kVagueShapeAndScale}};
  priors.resize(kFirstSeasonal + model.clock.size(), {Prior::kUniform, {0, 1}});
  if (model.clock.form == SeasonalClock::kSomers) priors.back().bounds = {middle_of_ts - 0.5, middle_of_ts + 0.5};

  for (std::size_t i = 0; i < priors.size(); ++i) {
    const std::string name = parameter_name(model, i);
    if (!user.contains(name)) continue;
    Bounds& bounds = (priors[i] = with_default_bounds(user.at(name), priors[i].bounds)).bounds;
    if (bounds.lower >= bounds.upper) {
      throw Refusal("The option \"priors." + name + "\" needs both bounds, for the default one leaves no room.");
    }
    if (i == kT0) bounds.upper = std::min(bounds.upper, youngest_age(model, sample));
    if (bounds.lower >= bounds.upper) {
      throw Refusal("The option \"priors.t0\" must allow values below " + show(bounds.upper) +
                    ", the youngest age in model " + model.kind.name + ", or a fish would have no length.");
    }
  }
  return priors;
}

}  // namespace annuli::survey
