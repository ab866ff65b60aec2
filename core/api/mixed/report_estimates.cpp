// The tables `estimates` and `coefficients`.
#include "api/mixed/report.hpp"
#include "data/asymptotes.hpp"
#include "methods/mixed/correlation_trial.hpp"
#include "methods/mixed/estimates.hpp"
#include "methods/mixed/variation.hpp"

namespace annuli::mixed {
namespace {

Row judged_columns(const Judged& judged) { return columns_of(judged.estimate) + Row{{"supported", judged.supported}}; }

// Each group's Linf, beside the longest fish of all the groups that have that Linf.
std::vector<GroupAsymptote> asymptotes_of(const Report& report, const std::vector<std::size_t>& groups) {
  std::vector<GroupAsymptote> asymptotes;
  const Units& units = report.tagged().units;
  std::map<double, double> longest;
  for (const std::size_t index : groups) {
    const Group& group = report.groups.list[index];
    const double linf = natural_estimate(units, kLinf, typical(group.row, report.solution.unknowns)[kLinf], 0, 0).value;
    asymptotes.push_back({group.label, linf, 0, static_cast<double>(group.fish)});
    longest[linf] = std::max(longest[linf], group.longest * units.length);
  }
  for (GroupAsymptote& one : asymptotes) one.longest = longest[one.asymptote];
  return asymptotes;
}

void report_typical(Report& report) {
  Table& table = report.result.table("estimates");
  const std::vector<std::size_t> groups = report.groups.largest(kMostGroups);
  std::vector<GroupAsymptote> asymptotes = asymptotes_of(report, groups);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    auto estimates = typical_estimates(report.solution, report.groups.list[groups[i]].row, report.reach);
    if (asymptotes[i].is_unusable()) estimates[kLinf].supported = estimates[kRate].supported = false;
    for (int k = 0; k < 3; ++k) {
      table.add(Row{{"name", parameter_name(report.curve(), k)}, {"group", report.group_cell(groups[i])}} +
                judged_columns(estimates[k]));
    }
  }
  if (report.problem().model.terms[kLinf].empty()) asymptotes = {{"", asymptotes[0].asymptote, asymptotes[0].longest}};
  warn_of_extrapolation(report.result.warnings, asymptotes, "Add older fish, or compare a curve of another shape.");
}

// A standard deviation can vanish only because the model takes the effects as independent, so that is tried first.
void report_zero_deviations(Report& report, const std::vector<std::string>& names) {
  // The chi-squared test of three correlations has p = 0.001 at about this gain.
  constexpr double kClearGain = 10;
  const Remedy remedy = estimate_correlations(report);
  const double gain = remedy.changes.empty() ? kNone : aic_gain_from_correlations(report.solution);
  if (gain > kClearGain) {
    report.warn("correlation-matters", Severity::kSerious,
                "The fish seem not to vary in " + listed(names) +
                    " only because the model takes a fish's parameters as independent. With correlations between them, "
                    "the AIC falls by at least " +
                    show(std::floor(gain)) +
                    ". Do not use these standard deviations, nor the predictions for single fish.",
                remedy);
  }
  const char* verdict = gain > kClearGain ? ", on its bound. "
                        : std::isnan(gain)
                            ? ". "
                            : ", and correlations between a fish's parameters do not clearly improve the fit. ";
  report.warn("sd-at-zero", gain > kClearGain ? Severity::kNote : Severity::kCaution,
              "The standard deviation between fish in " + listed(names) + " is estimated at 0" + verdict +
                  "It has no standard error" + (report.problem().model.correlated ? " and no correlations" : "") +
                  ", and its one-sided interval shows how much variation this model still allows.");
}

void report_variation(Report& report) {
  const Variation variation = variation_of(report.solution, report.reach);
  std::vector<std::string> at_zero;
  std::vector<std::string> unlimited;
  const auto add = [&](const std::string& name, const Estimate& estimate) {
    report.result.table("estimates").add(Row{{"name", name}} + columns_of(estimate));
    if (std::isfinite(estimate.value) && std::isnan(estimate.lower + estimate.upper)) unlimited.push_back(name);
  };
  for (int k = 0; k < 3; ++k) {
    const std::optional<Deviation>& deviation = variation.deviations[k];
    if (!deviation) continue;
    add(deviation_name(report.curve(), k), deviation->estimate);
    if (deviation->at_zero) at_zero.push_back(parameter_name(report.curve(), k));
  }
  for (const auto& [pair, estimate] : variation.correlations) add(correlation_name(report.curve(), pair), estimate);
  add("sigma", variation.sigma.estimate);

  if (!at_zero.empty()) report_zero_deviations(report, at_zero);
  if (variation.sigma.at_zero) {
    report.warn("sigma-at-zero", Severity::kCaution,
                "The measurement error is estimated at 0: the curves pass through every length. Intervals for single "
                "fish are then too narrow. Use fish with more captures, or let fewer parameters vary by fish.");
  }
  if (variation.singular) {
    report.warn("correlation-on-bound", Severity::kCaution,
                "The correlations are on the edge of what is possible: one of a fish's parameters follows exactly from "
                "the others. They have intervals but no standard errors. The data carry fewer kinds of variation than "
                "the model has; try letting one parameter fewer vary by fish.");
  }
  if (report.solution.converged && !unlimited.empty()) {
    report.warn("limit-missing", Severity::kCaution,
                "A limit of " + listed(unlimited) +
                    " is missing, for the likelihood does not fall far enough on that side. The data "
                    "say little about it; let fewer parameters vary by fish.");
  }
}

void report_coefficients(Report& report) {
  const Design& design = *report.problem().design;
  const std::vector<Judged> estimates = coefficient_estimates(report.solution, report.reach);
  for (std::size_t k = 0; k < estimates.size(); ++k) {
    const Coefficient& coefficient = design.coefficients[k];
    const std::string name = parameter_name(report.curve(), coefficient.parameter);
    report.result.table("coefficients")
        .add(Row{{"parameter", coefficient.parameter == kLocation ? name : "log " + name},
                 {"term", coefficient.term.empty() ? "(intercept)" : coefficient.term},
                 {"level", coefficient.level.empty() ? Cell() : coefficient.level},
                 {"centre", coefficient.centre.empty() ? Cell() : coefficient.centre}} +
             judged_columns(estimates[k]));
  }
  if (!design.aliased.empty()) {
    report.warn("aliased", Severity::kNote,
                "Dropped from the model: " + listed(terms_in_words(report.curve(), design.aliased, true)) +
                    ". Either they do not vary, or the other predictors already say the same, so the fit is "
                    "as it would be with them. Remove them, or read the remaining coefficients as holding "
                    "their effects too.");
  }
}

void report_unsupported(Report& report) {
  std::vector<Coefficient> terms;
  std::vector<std::string> parameters;
  for (const std::size_t k : unsupported_coefficients(report.solution)) {
    const Coefficient& coefficient = report.problem().design->coefficients[k];
    if (coefficient.term.empty()) {
      parameters.push_back(parameter_name(report.curve(), coefficient.parameter));
    } else {
      terms.push_back(coefficient);
    }
  }
  if (!parameters.empty()) {
    report.warn("not-identified", Severity::kSerious,
                "These data do not determine " + listed(parameters) +
                    ": very different values fit equally well, as when growth is still straight at the oldest age or "
                    "over by the youngest. The fitted lengths hold within the ages seen, but do not quote estimates "
                    "that are marked as unsupported. Add older or younger fish, or try another curve.");
  }
  if (!terms.empty()) {
    report.warn("unsupported-term", Severity::kCaution,
                "The data cannot support " + listed(terms_in_words(report.curve(), terms, true)) +
                    ". Those fish are too few, or were seen at too few ages, to fix a curve of their own. Their "
                    "estimates are marked as unsupported, and may have no interval; the others hold. Drop the term, or "
                    "merge or filter out those levels.");
  }
}

}  // namespace

std::vector<std::string> terms_in_words(Curve curve, const std::vector<Coefficient>& coefficients, bool levels) {
  std::vector<std::string> words;
  for (std::size_t k = 0; k < coefficients.size();) {
    const Coefficient& first = coefficients[k];
    std::vector<std::string> labels;
    for (;
         k < coefficients.size() && coefficients[k].term == first.term && coefficients[k].parameter == first.parameter;
         ++k) {
      if (levels && !coefficients[k].level.empty()) labels.push_back(coefficients[k].level);
    }
    words.push_back((first.term.empty() ? "" : first.term + " on ") + parameter_name(curve, first.parameter) +
                    (labels.empty() ? "" : " (" + listed(labels, 6) + ")"));
  }
  return words;
}

void report_estimates(Report& report) {
  report_typical(report);
  report_variation(report);
  report_coefficients(report);
  report_unsupported(report);
}

}  // namespace annuli::mixed
