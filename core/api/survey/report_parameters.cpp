#include <algorithm>

#include "api/posterior_report.hpp"
#include "api/survey/report.hpp"
#include "data/asymptotes.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

// The order of the shares makes their prior informative, so less overlap shows that the data add little.
constexpr double kOverlapOfSeasonalPrior = 0.6;

// What it means when the posterior presses on a default bound.
void advise(Quantity& quantity, const Model& model) {
  const BoundAdvice no_limit{
      "The lengths do not level off enough to show where growth ends, so Linf and K rest on the prior. Give Linf a "
      "prior from what is known of the stock, or add older fish.",
      Severity::kSerious};
  const std::string& name = quantity.name;
  if (name == "Linf") {
    quantity.at_upper = no_limit;
  } else if (name == "K") {
    quantity.at_lower = no_limit;
    quantity.at_upper = {
        "The fish reach full size faster than the prior allows, or before the youngest age sampled. Widen the prior of "
        "K, or add younger fish.",
        Severity::kSerious};
  } else if (name == "t0") {
    quantity.at_lower = {
        "The lengths hardly change with age, so the curve rests on the priors. Add younger fish, or give t0 a prior.",
        Severity::kSerious};
    quantity.at_upper = {
        std::string("The young fish are smaller than such a curve allows, so the bound shapes K and Linf too. ") +
        (model.kind.timed && !model.kind.spawned
             ? "This is common when the spawning season is ignored; model IV allows for it."
             : "If the fish are all old enough, a prior on t0 can allow more.")};
  } else if (name == "share") {
    quantity.at_lower = {"Growth may stop before this time of year. The model does not let fish shrink.",
                         Severity::kNote};
    quantity.at_upper = {"Growth may stop after this time of year. The model does not let fish shrink.",
                         Severity::kNote};
  } else if (name == "C") {
    quantity.at_upper = {
        "Growth may stop for part of the year, which Somers's form cannot follow. Try a share for each survey."};
  }
}

Quantity quantity_of(const Fitted& fit, std::size_t parameter, const UserPriors& user) {
  Quantity quantity{parameter_name(fit.model, parameter), fit.draws.values[parameter], fit.posterior.priors[parameter]};
  advise(quantity, fit.model);
  if (parameter >= kFirstSeasonal) quantity.overlap_of_prior_alone = kOverlapOfSeasonalPrior;
  if (user.contains(quantity.name)) {
    const Prior& given = user.at(quantity.name);
    const Bounds bounds = fit.posterior.priors[parameter].bounds;
    const BoundAdvice own{
        "Your prior, and not the data, sets that end of the interval. Widen it unless you are sure of it."};
    if (bounds.lower == given.bounds.lower && bounds.lower != 0) quantity.at_lower = own;
    if (bounds.upper == given.bounds.upper) quantity.at_upper = own;
  }
  if (quantity.name != "share") return quantity;

  const std::vector<double>& knots = fit.model.clock.knots;
  const std::size_t rank = parameter - kFirstSeasonal;
  quantity.key = {{"at", knots[rank]}};
  // With digits enough to tell it from the next knot.
  const auto is_close = [](double a, double b) { return b - a < 2e-3; };
  quantity.column =
      "share at " + show(knots[rank], std::adjacent_find(knots.begin(), knots.end(), is_close) == knots.end() ? 3 : 9);
  // Each of several rising uniform values follows a beta distribution.
  if (!user.contains("share") && knots.size() > 1)
    quantity.prior = {Prior::kBeta, {0, 1}, rank + 1.0, 1.0 * (knots.size() - rank)};
  return quantity;
}

}  // namespace

void report_asymptote(Result& result, const Fitted& best, const Survey& survey) {
  const GroupAsymptote mean{"", mean_of(best.draws.values[kAsymptote]), survey.sample.longest};
  warn_of_extrapolation(result.warnings, std::array{mean},
                        survey.priors.contains("Linf")
                            ? "Check that the prior of Linf suits this stock, and is in the unit of the lengths."
                            : "Add older fish, or give Linf a prior from what is known of the stock.");
}

void report_parameters(Result& result, const Fitted& fit, const Survey& survey, const Options& options) {
  std::vector<Quantity> quantities;
  for (std::size_t i = 0; i < fit.draws.values.size(); ++i) quantities.push_back(quantity_of(fit, i, survey.priors));
  const std::vector<double> overlaps = report_posterior(result, {fit.key(), fit.subject(), options.sampler.acceptance},
                                                        quantities, fit.draws, options.level);

  std::vector<std::string> unlearned;
  Severity severity = Severity::kNote;
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    if (overlaps[i] <= quantities[i].overlap_of_prior_alone) continue;
    unlearned.push_back(quantities[i].column.empty() ? quantities[i].name : quantities[i].column);
    if (i < kFirstSeasonal) severity = Severity::kCaution;
  }
  if (!unlearned.empty()) {
    result.warnings.push_back({"prior-dominates", severity,
                               fit.subject() + "The data add little to the prior of " + listed(unlearned) +
                                   ", so the estimate is only as good as that prior. Fish of more "
                                   "ages, or from more times of year, would help."});
  }
  const std::vector<double>& times = survey.sample.times;
  if (!fit.model.clock.knots.empty() && !fit.model.kind.spawned && times.front() > 0 && times.size() <= kFewTimes) {
    result.warnings.push_back(
        {"shares-unanchored", Severity::kNote,
         fit.subject() + "No survey falls at the turn of the year, so the data give only the differences between the "
                         "shares. The shares "
                         "and t0 can shift together, which widens their intervals; Linf and K are not affected."});
  }
}

}  // namespace annuli::survey
