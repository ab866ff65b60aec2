#include "api/priors.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "data/messages.hpp"

namespace annuli {
namespace {

struct Family {
  const char* name;
  Bounds support;
  const char* first = nullptr;
  const char* second = nullptr;
};

// In the order of Prior::Family.
constexpr std::array kFamilies{Family{"uniform", {}},
                               Family{"logUniform", {.lower = 0}},
                               Family{"normal", {}, "mean", "sd"},
                               Family{"lognormal", {.lower = 0}, "median", "sdLog"},
                               Family{"gamma", {.lower = 0}, "shape", "rate"},
                               Family{"beta", {0, 1}, "alpha", "beta"},
                               Family{"inverseGammaVariance", {.lower = 0}, "shape", "scale"}};

// Of any number in a prior: beyond any real use, and far from overflow when squared.
constexpr double kLargestPriorNumber = 1e15;

Prior::Family read_family(Spec& given) {
  Spec::Names names;
  for (const Family& family : kFamilies) names.emplace_back(family.name);
  const bool implied_normal = !given.has("distribution") && (given.has("mean") || given.has("sd"));
  const auto family = given.enumerated<Prior::Family>("distribution", names, "The prior's family.");
  if (!implied_normal) return family;
  given.fill("distribution", "normal");
  return Prior::kNormal;
}

Prior read_prior(Spec given, const PriorSlot& slot) {
  Prior prior{read_family(given)};
  const Family& family = kFamilies[prior.family];
  const auto needed = [&](const char* key, double least) {
    const auto value =
        given.optional_number(key, {least, kLargestPriorNumber, true}, "A number of the prior's family.");
    if (!value) given.refuse(key, std::string("is needed for a ") + family.name + " prior");
    return *value;
  };
  if (family.first != nullptr) {
    prior.first = needed(family.first, prior.family == Prior::kNormal ? -kLargestPriorNumber : 0);
    prior.second = needed(family.second, 0);
  }
  const auto lower = given.optional_number("lower", {-kLargestPriorNumber, kLargestPriorNumber},
                                           "The least value that the prior allows.");
  const auto upper =
      given.optional_number("upper", {-kLargestPriorNumber, kLargestPriorNumber}, "The most that the prior allows.");
  const Bounds possible{std::max(slot.possible.lower, family.support.lower),
                        std::min(slot.possible.upper, family.support.upper)};
  prior.bounds = {std::max(lower.value_or(possible.lower), possible.lower),
                  std::min(upper.value_or(possible.upper), possible.upper)};
  if (prior.bounds.lower >= prior.bounds.upper) {
    if (lower && *lower >= prior.bounds.upper) given.refuse("lower", "must be below " + show(prior.bounds.upper));
    given.refuse("upper", "must be above " + show(prior.bounds.lower));
  }
  return prior;
}

// As a TypeScript type.
std::string shape_of(const Spec::Names& parameters, const Spec::Names& presets) {
  std::string shape = "{";
  for (const std::string& name : parameters) shape += " " + name + "?: Prior | null;";
  shape += " }";
  for (const std::string& preset : presets) shape += " | '" + preset + "'";
  return shape;
}

}  // namespace

GivenPriors read_priors(Spec& spec, const std::vector<PriorSlot>& slots, const Spec::Names& presets) {
  Spec::Names names;
  for (const PriorSlot& slot : slots) names.push_back(slot.name);
  const std::string help = "Replaces the prior of " + listed(names, names.size(), "or") +
                           R"(, each as in {"distribution": "normal", "mean": 500, "sd": 50, "lower": 0}.)" +
                           (presets.empty() ? "" : " Or a whole set: " + listed(presets, presets.size(), "or") + ".");
  GivenPriors priors;
  if (spec.raw("priors", shape_of(names, presets), help).is_string() && !presets.empty()) {
    priors.preset = spec.choice("priors", presets, help);
    return priors;
  }
  Spec section = spec.section("priors", help);
  for (const PriorSlot& slot : slots) {
    if (!section.given()) break;
    const Spec given = section.section(slot.name, "The prior of " + slot.name + ".");
    if (given.given()) priors.by_name[slot.name] = read_prior(given, slot);
  }
  return priors;
}

schema::Columns prior_columns() {
  using namespace schema;
  return {{"distribution", kText, "Its family."},
          {"mean", kParameter, "Of a normal prior.", kOptional},
          {"sd", kParameter, "Of a normal prior.", kOptional},
          {"median", kParameter, "Of a lognormal prior.", kOptional},
          {"sdLog", kNumber, "Of a lognormal prior.", kOptional},
          {"shape", kNumber, "Of a gamma or inverse-gamma prior.", kOptional},
          {"rate", kNumber, "Of a gamma prior.", kOptional},
          {"scale", kNumber, "Of an inverse-gamma prior.", kOptional},
          {"alpha", kNumber, "Of a beta prior.", kOptional},
          {"beta", kNumber, "Of a beta prior.", kOptional},
          {"lower", kParameter, "The least value that it allows.", kOptional},
          {"upper", kParameter, "The most that it allows.", kOptional}};
}

Row columns_of(const Prior& prior) {
  const Family& family = kFamilies[prior.family];
  Row row{{"distribution", family.name}};
  if (family.first != nullptr) row = row + Row{{family.first, prior.first}, {family.second, prior.second}};
  if (std::isfinite(prior.bounds.lower)) row.push_back({"lower", prior.bounds.lower});
  if (std::isfinite(prior.bounds.upper)) row.push_back({"upper", prior.bounds.upper});
  return row;
}

}  // namespace annuli
