#include "api/partition/method.hpp"

#include <algorithm>

#include "api/priors.hpp"
#include "api/sampling.hpp"

namespace annuli::partition {
namespace {

void read_terms(Spec& spec, Options& options) {
  const Spec::Names listed = spec.names("terms", {kNames[kSdMeasurement], kNames[kSdX0]},
                                        "Spread that is not growth, to estimate and leave out of the split. To fix "
                                        "one, or to give it a prior, adds it too.")
                                 .value_or(Spec::Names());
  for (const Name name : kTerms)
    options.listed[name] = std::find(listed.begin(), listed.end(), kNames[name]) != listed.end();
}

void read_parameters(Spec& spec, Options& options) {
  Spec fixed = spec.section("fixed", "Parameters to hold at a value.");
  std::vector<PriorSlot> slots;
  for (int name = 0; name < kNameCount; ++name) {
    const auto& [range, help] = kDescriptions[name];
    options.fixed[name] = fixed.optional_number(kNames[name], range, help);
    const bool is_length = name == kLinf || name == kX0 || name == kSdMeasurement || name == kSdX0;
    slots.push_back({kNames[name], {0, is_length ? HUGE_VAL : range.most}});
  }
  const GivenPriors priors = read_priors(spec, slots, {"published"});
  options.published_priors = !priors.preset.empty();
  for (int name = 0; name < kNameCount; ++name) {
    if (!priors.by_name.contains(kNames[name])) continue;
    if (options.fixed[name]) fixed.refuse(kNames[name], "fixes a parameter that also has a prior; keep one of the two");
    options.priors[name] = priors.by_name.at(kNames[name]);
  }
  if (options.fixed[kCvK] == 0 && options.fixed[kCvW] == 0) {
    fixed.refuse("cvW", "cannot be 0 when cvK is 0 too, for then growth gives lengths no spread");
  }
  const bool has_error = options.has(kSdMeasurement) && options.fixed[kSdMeasurement] != 0;
  if (options.likelihood == Likelihood::kMixture && options.fixed[kCvW] == 0 && !has_error) {
    fixed.refuse("cvW",
                 "cannot be 0 under the mixture likelihood, which needs some spread among fish with the same k. Add "
                 "an error of measurement (sdMeasurement), or use the gamma likelihood");
  }
}

}  // namespace

Options read_options(Spec& spec) {
  Options options;
  options.yearly =
      spec.choice("environment", {"constant", "yearly"},
                  "Whether each calendar year has its own conditions, shared by the cohorts alive in it.") == "yearly";
  options.likelihood = spec.enumerated<Likelihood>(
      "likelihood", {"gamma", "normal", "lognormal", "mixture"},
      "The shape taken for the lengths at one age. The mixture over k also uses their skew, and is slower.");
  read_terms(spec, options);
  read_parameters(spec, options);
  options.extra_ages = spec.integer("extraAges", 3, {0, 100}, "How many ages past the oldest fish to predict.");
  // With psi free, a tenth of the draws may be effective, and R-hat needs a thousand of those to settle below 1.01.
  // The slower models take half as many; but not the mixture where it estimates a term, which the chains explore
  // slowly.
  const bool estimates_term =
      std::any_of(kTerms.begin(), kTerms.end(), [&](Name name) { return options.has(name) && !options.fixed[name]; });
  const bool is_slow = options.yearly || (options.likelihood == Likelihood::kMixture && !estimates_term);
  options.sampler = read_sampler_options(spec, {.draws = is_slow ? 2000 : 4000, .warmup = 800, .acceptance = 0.9});
  options.level = read_level(spec);
  options.seed = read_seed(spec);
  return options;
}

}  // namespace annuli::partition
