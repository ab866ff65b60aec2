#include <algorithm>

#include "api/posterior_report.hpp"
#include "api/survey/report.hpp"
#include "api/survey/warnings.hpp"

namespace annuli::survey {
namespace {

// The order of the shares makes their prior informative, so less overlap shows that the data add little.
constexpr double kOverlapOfSeasonalPrior = 0.6;

Quantity quantity_of(const Fitted& fit, std::size_t parameter, const UserPriors& user) {
  Quantity quantity{parameter_name(fit.model, parameter), fit.draws.values[parameter], fit.posterior.priors[parameter]};
  advise_on_bounds(quantity, fit.model, parameter, user);
  if (parameter >= fit.model.first_seasonal()) quantity.overlap_of_prior_alone = kOverlapOfSeasonalPrior;
  if (quantity.name != "share") return quantity;

  const std::vector<double>& knots = fit.model.clock.knots;
  const std::size_t rank = parameter - fit.model.first_seasonal();
  quantity.key = {{"at", knots[rank]}};
  // With digits enough to tell it from the next knot.
  constexpr double kThreeDigitGap = 2e-3;
  const auto is_close = [](double a, double b) { return b - a < kThreeDigitGap; };
  quantity.column =
      "share at " + show(knots[rank], std::adjacent_find(knots.begin(), knots.end(), is_close) == knots.end() ? 3 : 9);
  // The order statistics of uniform values follow beta distributions.
  if (!user.contains("share") && knots.size() > 1)
    quantity.prior = {Prior::kBeta, {0, 1}, rank + 1.0, 1.0 * (knots.size() - rank)};
  return quantity;
}

}  // namespace

std::vector<Quantity> quantities_of(const Fitted& fit, const UserPriors& user) {
  std::vector<Quantity> quantities;
  for (std::size_t i = 0; i < fit.draws.values.size(); ++i) quantities.push_back(quantity_of(fit, i, user));
  return quantities;
}

void report_parameters(Result& result, const Fitted& fit, const Survey& survey, const Options& options) {
  const std::vector<Quantity> quantities = quantities_of(fit, survey.priors);
  const std::vector<double> overlaps = report_posterior(result, {fit.key(), fit.subject(), options.sampler.acceptance},
                                                        quantities, fit.draws, options.level);
  warn_of_priors(result.warnings, fit, survey, quantities, overlaps);
}

}  // namespace annuli::survey
