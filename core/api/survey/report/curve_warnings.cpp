// The warnings that depend on the curve and its parameters.
#include <algorithm>

#include "api/survey/warnings.hpp"
#include "methods/survey/search.hpp"

namespace annuli::survey {
namespace {

BoundAdvice small_young_fish(const Model& model, const std::string& otherwise) {
  return {"The young fish are smaller than such a curve allows, so the bound shapes " +
          std::string(model.curve.has("Linf") ? "K and Linf" : "the other parameters") + " too. " +
          (model.kind.timed && !model.kind.spawned
               ? "This is common when the spawning season is ignored; model IV allows for it."
               : otherwise)};
}

void advise_on_curve(Quantity& quantity, const Model& model, std::size_t slot) {
  const std::string& name = quantity.name;
  const BoundAdvice no_limit{
      "The lengths do not level off enough to show where growth ends, so Linf and K rest on the prior. Give Linf a "
      "prior from what is known of the stock, or add older fish.",
      Severity::kSerious};
  const BoundAdvice unbounded{"The data set no limit to " + name +
                              " on that side, so it and the curve's other parameters rest on the prior. Give " + name +
                              " a prior from what is known of the stock, or choose a simpler curve."};
  const CurveParameter::Kind kind = model.curve.parameters[slot].kind;
  if (kind == CurveParameter::kAsymptote) {
    quantity.at_upper = no_limit;
    if (model.curve.constants.length > 0)
      quantity.at_lower = {"These fish may never reach the length Lr on average. Choose a shorter one.",
                           Severity::kSerious};
  } else if (kind == CurveParameter::kRate) {
    quantity.at_lower = model.curve.has("Linf") ? no_limit : unbounded;
    quantity.at_upper = {
        "The fish reach full size faster than the prior allows, or before the youngest age sampled. Widen the prior of "
        "K, or add younger fish.",
        Severity::kSerious};
  } else if (model.curve.is_zero_age(slot)) {
    quantity.at_lower = {
        "The lengths hardly change with age, so the curve rests on the priors. Add younger fish, or give " + name +
            " a prior.",
        Severity::kSerious};
    quantity.at_upper =
        small_young_fish(model, "If the fish are all old enough, a prior on " + name + " can allow more.");
  } else if (name == "L0") {
    quantity.at_lower = small_young_fish(model, "Give L0 a prior from the length at birth, or try a sigmoid curve.");
    quantity.at_upper = unbounded;
  } else if (kind == CurveParameter::kAmplitude) {
    quantity.at_upper = {"Growth may stop for part of the year, which this curve cannot follow."};
  } else if (kind == CurveParameter::kTurningAge || kind == CurveParameter::kMaturityAge) {
    quantity.at_lower = quantity.at_upper = {
        "These fish do not show two phases of growth, so the curve's parameters rest on the prior. Try the von "
        "Bertalanffy curve, or give " +
            name + " a prior.",
        Severity::kSerious};
  } else if (kind != CurveParameter::kPhase) {
    quantity.at_lower = quantity.at_upper = unbounded;
  }
}

void advise_on_season(Quantity& quantity) {
  if (quantity.name == "share") {
    quantity.at_lower = {"Growth may stop before this time of year. The model does not let fish shrink.",
                         Severity::kNote};
    quantity.at_upper = {"Growth may stop after this time of year. The model does not let fish shrink.",
                         Severity::kNote};
  } else if (quantity.name == "C") {
    quantity.at_upper = {
        "Growth may stop for part of the year, which Somers's form cannot follow. Try a share for each survey."};
  } else if (quantity.name == "kappa") {
    quantity.at_upper = {
        "The year's growth may take even fewer weeks than this form allows. Try a share for each survey."};
  }
}

}  // namespace

void advise_on_bounds(Quantity& quantity, const Model& model, std::size_t parameter, const UserPriors& user) {
  if (parameter < model.curve.size()) {
    advise_on_curve(quantity, model, parameter);
  } else {
    advise_on_season(quantity);
  }
  if (!user.contains(quantity.name)) return;
  const Prior& given = user.at(quantity.name);
  const Bounds bounds = quantity.prior.value_or(given).bounds;
  const BoundAdvice own{
      "Your prior, and not the data, sets that end of the interval. Widen it unless you are sure of it."};
  if (bounds.lower == given.bounds.lower && bounds.lower != 0) quantity.at_lower = own;
  const bool is_widest = quantity.name == "kappa" && bounds.upper == kMostConcentration;
  if (bounds.upper == given.bounds.upper && !is_widest) quantity.at_upper = own;
}

void warn_of_other_peaks(Warnings& warnings, const Fitted& fit) {
  for (const std::vector<double>& peak : fit.setup.rival_peaks) {
    if (!is_unvisited(peak, fit.model, fit.draws)) continue;
    std::vector<std::string> values;
    for (std::size_t i = 0; i < peak.size(); ++i)
      values.push_back(parameter_name(fit.model, i) + " = " + show(peak[i], 3));
    warnings.push_back({"several-peaks", Severity::kSerious,
                        fit.subject() + "The fish are fitted nearly as well by " + listed(values) +
                            ", which the sampler did not reach. The intervals leave that out, and are too narrow. Give "
                            "priors that choose between the two, or try a simpler curve or season."});
    return;
  }
}

void warn_of_flexible_curve(Warnings& warnings, const GrowthCurve& curve, const UserPriors& user) {
  if (curve.size() <= GrowthCurve().size()) return;
  Warning warning{
      "curve-too-flexible", Severity::kNote,
      "The " + curve.name + " curve has " + show(curve.size()) +
          " parameters, which take many fish, young and old, to tell apart. That may be why the sampler did "
          "not converge. Give them priors, or choose a curve with three."};
  const std::vector<std::string> names = curve.names();
  if (curve.name == "richards" &&
      std::none_of(names.begin(), names.end(), [&](const std::string& name) { return user.contains(name); })) {
    warning.message += " Schnute's curve takes the same shapes, in parameters that are easier to estimate.";
    warning.remedy = {"Fit Schnute's curve", {{"curve", std::string("schnute")}, {"form", {}}, {"fixed", {}}}};
  }
  warnings.push_back(std::move(warning));
}

void warn_of_birth(Warnings& warnings, std::span<const Fitted> fits, const Survey& survey) {
  std::vector<std::string> models;
  for (const Fitted& fit : fits) {
    if (!fit.model.kind.spawned) models.emplace_back(fit.model.kind.name);
  }
  if (!survey.sample.timed || !survey.priors.contains("L0") || models.empty()) return;
  warnings.push_back(
      {"L0-not-at-birth", models.size() == fits.size() ? Severity::kCaution : Severity::kNote,
       std::string(models.size() > 1 ? "Models " : "Model ") + listed(models) +
           ": Age is not counted from birth, so a prior on L0 from the length at birth holds the curve at "
           "the wrong age, unless the fish are born near 1 January. Give the spawning season, and use "
           "model IV or V."});
}

}  // namespace annuli::survey
