#include <algorithm>

#include "api/increment/method.hpp"

namespace annuli::increment {
namespace {

constexpr Range kSize{0, 1e12};
constexpr std::size_t kMostPredictions = 1000;

template <std::size_t N>
Spec::Names names_of(const std::array<const char*, N>& names) {
  return {names.begin(), names.end()};
}

std::map<std::string, double> read_fixed(Spec& spec) {
  constexpr Range kAbove{0, kSize.most, true};
  constexpr Range kAny{-kSize.most, kSize.most};
  Spec section =
      spec.section("fixed", "Parameters to hold at a value, in every group. The term of one is always in the model.");
  std::map<std::string, double> fixed;
  const auto read = [&](const char* name, Range range, const char* help) {
    if (const auto value = section.optional_number(name, range, help)) fixed[name] = *value;
  };
  read("Linf", kAbove, "The asymptotic length, in Fabens's and Laslett's models.");
  read("K", {0, 1000, true}, "How fast it is approached, per year.");
  read("t0", kAny, "The age at length 0, with aged fish.");
  read("ti", kAny, "The age of fastest growth, with aged fish and the Gompertz or logistic curve.");
  read("gAlpha", kAny, "A year's growth from the shorter reference length.");
  read("gBeta", kAny, "A year's growth from the longer one.");
  read("s", kAbove, "The standard deviation of the error in a measured increment.");
  read("nu", {0, 100}, "The standard deviation of growth, as a share of it.");
  read("m", kAny, "The mean error in a measured increment.");
  read("p", {0, 0.5}, "The share of pairs that are outliers.");
  read("u", {0, 1}, "The strength of the season.");
  read("w", {0, 1}, "The time of fastest growth, as a share of the year.");
  read("cvLinf", {0, 1}, "The standard deviation of the fish's own asymptotes, as a share of Linf.");
  read("sigma", kAbove, "The standard deviation of the error in a measured length.");
  read("meanLogAge", {-14, 14}, "The mean of the log of the age at release.");
  read("sdLogAge", {0.005, 3}, "Its standard deviation.");
  return fixed;
}

}  // namespace

Options read_options(Spec& spec) {
  Options options;
  const auto model = spec.enumerated<ModelKind>("model", names_of(kModelNames),
                                                "Francis's growth rates, Fabens's least squares, or Laslett's "
                                                "asymptote for each fish, which is the default with aged fish.");
  if (spec.has("model")) options.model = model;
  options.curve = spec.enumerated<LengthScale>(
      "curve", names_of(kCurveNames),
      "The shape of growth. The last two need Fabens's model, or Laslett's with aged fish.");
  options.reference_lengths = spec.numbers(
      "referenceLengths", kSize, 2,
      "The two lengths at which Francis's model gives growth; the 10th and 90th percentiles at release if absent.");
  const std::vector<double>& references = options.reference_lengths;
  if (spec.has("referenceLengths") && (references.size() != 2 || references[0] >= references[1]))
    spec.refuse("referenceLengths", "must be two lengths, the shorter first");
  if (const auto terms = spec.names("terms", names_of(kTermNames),
                                    "The terms of Francis's model: variable growth, a bias of measurement, outliers "
                                    "and the season. Chosen by AIC if absent.")) {
    Terms chosen;
    for (int term = 0; term < kTermCount; ++term)
      chosen[term] = std::find(terms->begin(), terms->end(), kTermNames[term]) != terms->end();
    options.terms = chosen;
  }
  const auto unit = spec.enumerated<std::size_t>(
      "libertyUnit", names_of(kUnitNames),
      "The unit of the time at liberty; the header's if absent. Results are always in years.");
  if (spec.has("libertyUnit")) options.liberty_unit = unit;
  options.successive =
      spec.choice("pairs", {"firstLast", "successive"},
                  "Of a fish that was caught several times, one pair of lengths or every step.") == "successive";
  options.fixed = read_fixed(spec);
  Spec predict = spec.section("predict", "What to read off the fit.");
  options.lengths = predict.numbers("lengths", {0, kSize.most, true}, kMostPredictions,
                                    "Lengths from which to give a year's growth.");
  options.ages =
      predict.numbers("ages", kSize, kMostPredictions, "Ages at which to give the mean length. They need aged fish.");
  options.profile =
      spec.choice("interval", {"profile", "wald"}, "How the parameters' intervals are found.") == "profile";
  options.level = read_level(spec);
  read_seed(spec);
  return options;
}

}  // namespace annuli::increment
