#include <algorithm>

#include "api/posterior_report.hpp"
#include "api/survey/report.hpp"

namespace annuli::survey {
namespace {

// What it means when the posterior presses on a default bound.
void advise(Quantity& quantity, const Model& model) {
  const std::string no_limit =
      "The lengths do not level off enough to show where growth ends, so Linf and K rest on the prior. Give Linf a "
      "prior from what is known of the stock, or add older fish.";
  const std::string& name = quantity.name;
  if (name == "Linf") {
    quantity.at_upper = no_limit;
  } else if (name == "K") {
    quantity.at_lower = no_limit;
    quantity.at_upper =
        "The fish reach full size faster than the prior allows, or before the youngest age sampled. Widen the prior of "
        "K, or add younger fish.";
  } else if (name == "t0") {
    quantity.at_lower =
        "The lengths hardly change with age, so the curve rests on the priors. Add younger fish, or give t0 a prior.";
    quantity.at_upper =
        std::string("The young fish are smaller than such a curve allows, so the bound shapes K and Linf too. ") +
        (model.kind.timed && !model.kind.spawned
             ? "This is common when the spawning season is ignored; model IV allows for it."
             : "If the fish are all old enough, a prior on t0 can allow more.");
  } else if (name == "share") {
    quantity.at_lower = "Growth may stop before this time of year. The model does not let fish shrink.";
    quantity.at_upper = "Growth may stop after this time of year. The model does not let fish shrink.";
  } else if (name == "C") {
    quantity.at_upper =
        "Growth may stop for part of the year, which Somers's form cannot follow. Try the piecewise season.";
  }
}

Quantity quantity_of(const Fitted& fit, std::size_t parameter, const UserPriors& user) {
  Quantity quantity{parameter_name(fit.model, parameter), fit.draws.values[parameter], fit.posterior.priors[parameter]};
  advise(quantity, fit.model);
  if (user.contains(quantity.name)) {
    const Prior& given = user.at(quantity.name);
    const Bounds bounds = fit.posterior.priors[parameter].bounds;
    const std::string own =
        "Your prior, and not the data, sets that end of the interval. Widen it unless you are sure of it.";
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

void report_parameters(Result& result, const Fitted& fit, const Survey& survey, double level) {
  std::vector<Quantity> quantities;
  for (std::size_t i = 0; i < fit.draws.values.size(); ++i) quantities.push_back(quantity_of(fit, i, survey.priors));
  const std::vector<double> overlaps =
      report_posterior(result, {fit.key(), fit.subject()}, quantities, fit.draws, level);

  std::vector<std::string> unlearned;
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    const double most = i < kFirstSeasonal ? 0.75 : 0.6;
    if (overlaps[i] > most)
      unlearned.push_back(quantities[i].column.empty() ? quantities[i].name : quantities[i].column);
  }
  if (!unlearned.empty()) {
    result.warnings.push_back({"prior-dominates", fit.subject() + "The data add little to the prior of " +
                                                      listed(unlearned) +
                                                      ", so the estimate is only as good as that prior. Fish of more "
                                                      "ages, or from more times of year, would help."});
  }
  const std::vector<double>& times = survey.sample.times;
  if (!fit.model.clock.knots.empty() && !fit.model.kind.spawned && times.front() > 0 && times.size() <= kFewTimes) {
    result.warnings.push_back(
        {"shares-unanchored",
         fit.subject() + "No survey falls at the turn of the year, so the data give only the differences between the "
                         "shares. The shares "
                         "and t0 can shift together, which widens their intervals; Linf and K are not affected."});
  }
}

}  // namespace annuli::survey
