// The warnings of a ranking of models, and of validation.
#include "api/mixed/warnings.hpp"

namespace annuli::mixed {

void warn_of_candidates(Report& report, const std::vector<Outcome>& outcomes) {
  Names failed;
  Names unsupported;
  Names by_quadrature;
  for (std::size_t index = 0; index < outcomes.size(); ++index) {
    const Outcome& outcome = outcomes[index];
    if (!outcome.summary.converged) failed.push_back(show(index + 1));
    if (outcome.summary.by_quadrature) by_quadrature.push_back(show(index + 1));
    if (!outcome.unsupported.empty()) unsupported.push_back(show(index + 1));
  }
  const auto models = [](const Names& numbers) {
    return (numbers.size() == 1 ? "model " : "models ") + listed(numbers);
  };
  if (!failed.empty()) {
    warn(report, "candidates-not-converged", Severity::kCaution,
         "The fit did not converge for " + models(failed) +
             ", whose AIC is not to be trusted and which the ranking puts last. Fit one alone to see why.");
  }
  if (!unsupported.empty()) {
    warn(report, "candidates-unsupported", Severity::kNote,
         "The data cannot support every term of " + models(unsupported) +
             "; the ranking names the terms. The AIC holds, but not all of the estimates would. Prefer a simpler "
             "model, or merge or filter out the rare levels.");
  }
  if (!by_quadrature.empty() && by_quadrature.size() < outcomes.size()) {
    warn(report, "candidates-by-quadrature", Severity::kCaution,
         "The Laplace approximation broke down for " + models(by_quadrature) +
             ", so quadrature was used there. The two can differ by a few AIC units in a thousand fish. If that "
             "could change the ranking, integrate all by quadrature.",
         use_quadrature(report));
  }
}

void warn_of_lower_peaks(Report& report, const Study& study, const std::vector<Outcome>& outcomes) {
  Names pairs;
  for (std::size_t index = 0; index < outcomes.size(); ++index) {
    const Outcome::Summary& larger = outcomes[index].summary;
    for (const std::size_t inner : study.candidates[index].inside) {
      const Outcome::Summary& smaller = outcomes[inner].summary;
      const double slack = larger.by_quadrature || smaller.by_quadrature ? kSameByQuadrature : kSameOptimum;
      if (!larger.converged || !smaller.converged || larger.log_likelihood > smaller.log_likelihood - slack) continue;
      pairs.push_back(show(index + 1) + " than " + show(inner + 1));
      break;
    }
  }
  if (pairs.empty()) return;
  warn(report, "candidates-lower-peak", Severity::kCaution,
       "A model is less likely than a special case of it: " + listed(pairs) +
           ". The search missed its highest peak, or the two were integrated differently, so its AIC may be too "
           "high. Do not reject it on that ground. Let fewer parameters vary, or try another curve.");
}

void warn_of_missing_paths(Report& report, const std::string& curve, const Names& tags) {
  if (tags.empty()) return;
  warn(report, "path-not-converged", Severity::kNote,
       "Without the later lengths of tag " + listed(tags, 10, "or") + " the " + curve +
           " model does not converge, so it predicts no path from the first length. Choose another tag, or a simpler "
           "model.");
}

void warn_of_no_validation(Report& report) {
  warn(report, "no-validation", Severity::kCaution,
       "No fish was seen " + show(kFewestCaptures) +
           " times or more, so none can be held out, and the predictions were not tested. "
           "Judge the model by its AIC.");
}

void warn_of_validation(Report& report, const ValidationScore& mean, std::size_t replicates) {
  // A smaller shortfall in coverage does not matter, however significant.
  constexpr double kLeastShortfall = 0.02;
  // A fish's later lengths err together, so the chance variation of the coverage goes by the number of fish.
  const double level = report.options.level;
  if (mean.coverage < level - std::max(kLeastShortfall, 2 * std::sqrt(level * (1 - level) / mean.fish))) {
    warn(report, "predictions-run-short", Severity::kCaution,
         "The " + show(100 * level) + " % prediction intervals held only " + show(100 * mean.coverage, 2) +
             " % of the held-out lengths, so those for single fish are too narrow. Growth varies in a way that "
             "the model lacks; try further predictors, or estimate the correlations.",
         estimate_correlations(report));
  }
  const double failed = static_cast<double>(replicates) - mean.converged;
  if (failed > 0) {
    warn(report, "validation-not-converged", Severity::kCaution,
         "The fit did not converge in " + show(failed) + " of the " + show(replicates) +
             " validation replicates, which are left out of the scores. The model leans on a few fish; try a "
             "simpler one.");
  } else if (std::isnan(mean.r2)) {
    warn(report, "no-validation", Severity::kCaution,
         "The held-out lengths are all the same, so they have no R². Judge by the RMSE.");
  }
}

}  // namespace annuli::mixed
