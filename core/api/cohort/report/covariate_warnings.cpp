#include "api/cohort/report.hpp"
#include "api/cohort/report/covariate.hpp"
#include "methods/cohort/covariate.hpp"

namespace annuli::cohort {
namespace {

// One regression, and how a message names it.
struct NamedEffect {
  const CovariateEffect& effect;
  std::string column;    // In quotes.
  std::string in_class;  // " for age up to 3", or empty.
};

std::string with_limits(const TestedSlope& slope) {
  const Estimate& estimate = slope.estimate;
  return show(estimate.value, 3) + " (" + show(estimate.lower, 3) + " to " + show(estimate.upper, 3) + ")";
}

void note_pairing(Warnings& warnings, const std::string& column, double year, CovariateYear paired) {
  const std::string start = show(year);
  const std::string end = show(year + 1);
  const bool is_start = paired == CovariateYear::kStart;
  const std::string value = paired == CovariateYear::kMean ? "the mean of " + column + " in the rows of both years"
                                                           : column + " in the rows of " + (is_start ? start : end);
  warnings.push_back(
      {"covariate-year", Severity::kNote,
       "Growth from the survey of " + start + " to that of " + end + " is paired with " + value +
           ", and so on. That should be the value for the season in which the fish grew. " +
           (is_start ? "After a survey in autumn they grow mostly in the next year. " : "") +
           "The option \"covariateYear\" changes the pairing.",
       is_start ? Remedy{"Pair growth with the later year", {{"covariateYear", std::string("end")}}} : Remedy()});
}

void warn_of_steps_left_out(Warnings& warnings, const std::vector<CovariateEffect>& effects, const std::string& column,
                            const Grid& grid, bool shrink) {
  std::string text;
  const auto add = [&](StepUse use, const char* reason) {
    std::vector<std::string> years;
    for (int step = 0; step + 1 < grid.years; ++step) {
      const auto is_left_out = [&](const CovariateEffect& effect) { return effect.uses[step] == use; };
      if (std::any_of(effects.begin(), effects.end(), is_left_out)) years.push_back(show(grid.first_year + step));
    }
    if (!years.empty()) text += (text.empty() ? "" : "; ") + listed(years) + " (" + reason + ")";
    return !years.empty();
  };
  add(StepUse::kNoCovariate, "a year has no survey, or no number in that column");
  add(StepUse::kAssumed, "no survey separates them");
  // Without shrinking, the asymptote of a year in which no cohort grew is unknown.
  const bool lacks_growth = add(StepUse::kUnknown, "no estimate") && !shrink;
  const bool lacks_poor_years = add(StepUse::kImpossible, "below 0") || lacks_growth;
  if (text.empty()) return;
  warnings.push_back({"covariate-gaps", lacks_poor_years ? Severity::kCaution : Severity::kNote,
                      "The regression on " + column + " leaves out the asymptotes" +
                          (effects.size() > 1 ? " of at least one class" : "") + " in " + text +
                          ". Their fish still count in the fit of growth." +
                          (lacks_poor_years ? " The poorest years may be among them, which flattens the slope." : "")});
}

void warn_of_no_slope(Warnings& warnings, const NamedEffect& named) {
  const CovariateEffect& effect = named.effect;
  std::string reason = "it does not vary between the years that have an asymptote. Choose another column.";
  if (effect.outcome == CovariateEffect::kNoLimits) {
    reason = "K is too poorly known for the asymptotes to be used. More ages, young and old, would help.";
  } else if (effect.outcome == CovariateEffect::kTooFew) {
    reason = "that takes " + show(kFewestAsymptotes) +
             " asymptotes with a value of the covariate, and these data give " + show(effect.points.size()) +
             ". More years are needed, not more fish.";
  }
  warnings.push_back({"covariate-no-slope", Severity::kCaution,
                      "There is no slope on " + named.column + named.in_class + ", for " + reason});
}

void warn_of_shared_trend(Warnings& warnings, const NamedEffect& named, double level) {
  const CovariateEffect& effect = named.effect;
  if (!effect.has_trend || effect.slope.p >= 1 - level) return;
  const auto& detrended = effect.detrended;
  if (detrended && detrended->p < 1 - level && detrended->estimate.value * effect.slope.estimate.value > 0) return;
  warnings.push_back(
      {"covariate-trend", Severity::kCaution,
       "The asymptote" + named.in_class + " and " + named.column +
           " may only share a trend: the covariate has a correlation of " + show(effect.trend_correlation, 2) +
           " with the year" + (detrended ? ", and beside a steady trend its slope is " + with_limits(*detrended) : "") +
           ". Anything else that drifted over these years could explain the asymptotes as well, so do not read the "
           "slope as a cause. Only years in which the covariate left its trend can tell."});
}

void warn_of_autocorrelation(Warnings& warnings, const NamedEffect& named, double level) {
  // A standard error that grows by less does not change how the slope is read.
  constexpr double kNotableGrowth = 1.2;
  const CovariateEffect& effect = named.effect;
  if (!effect.correlated || !effect.autocorrelation) return;
  const bool matters = effect.correlated->estimate.se > kNotableGrowth * effect.slope.estimate.se ||
                       (effect.correlated->p < 1 - level) != (effect.slope.p < 1 - level);
  warnings.push_back(
      {"covariate-autocorrelation", matters ? Severity::kCaution : Severity::kNote,
       "Good and poor years come in runs that " + named.column + " does not explain" + named.in_class +
           ": the correlation from one year to the next is about " + show(*effect.autocorrelation) +
           ". The slope's interval takes the years as independent. Allowing for the runs, the slope is " +
           with_limits(*effect.correlated) + ", which is the better one to quote."});
}

void note_thin_evidence(Warnings& warnings, const NamedEffect& named) {
  constexpr std::size_t kFewAsymptotes = 10;
  const CovariateEffect& effect = named.effect;
  if (effect.sd_without == 0) {
    warnings.push_back({"covariate-variance-zero", Severity::kNote,
                        "The asymptotes" + named.in_class + " differ no more than sampling explains, so there is no " +
                            "share for " + named.column + " to explain. More fish a year would show smaller effects."});
  } else if (effect.sd_left == 0) {
    warnings.push_back({"covariate-variance-zero", Severity::kNote,
                        "The asymptotes" + named.in_class + " stray from their line on " + named.column +
                            " no more than sampling explains. The variance left between years is then 0, its least "
                            "value, and the share explained 100 %. The true share may be much less."});
  }
  if (effect.points.size() >= kFewAsymptotes) return;
  warnings.push_back({"covariate-few-years", Severity::kNote,
                      "The slope on " + named.column + named.in_class + " rests on " + show(effect.points.size()) +
                          " asymptotes. Its interval allows for that, but the share explained is rough, and a shared "
                          "trend or runs of good years could go unnoticed."});
}

// A constant asymptote is refused beside a covariate.
void amend_remedies(Warnings& warnings) {
  for (Warning& warning : warnings) {
    auto& [label, changes] = warning.remedy;
    if (changes.empty() || changes.front().first != "asymptote") continue;
    label += ", without the covariate";
    changes.emplace_back("columns.covariate", std::monostate());
  }
}

}  // namespace

void warn_of_covariate(Warnings& warnings, const Analysis& analysis, const Sample& sample, const Grid& grid,
                       const Options& options) {
  const std::vector<CovariateEffect>& effects = analysis.covariate_effects;
  const std::string column = "\"" + sample.roles.at("covariate").name + "\"";
  const bool is_year = covariate_is_year(sample);
  amend_remedies(warnings);
  if (!is_year) note_pairing(warnings, column, grid.first_year, options.covariate_year);
  warn_of_steps_left_out(warnings, effects, column, grid, options.shrink);
  for (std::size_t index = 0; index < effects.size(); ++index) {
    const NamedEffect named{effects[index], column, effects.size() > 1 ? " for " + class_name(options, index) : ""};
    if (named.effect.outcome != CovariateEffect::kFitted) {
      warn_of_no_slope(warnings, named);
      continue;
    }
    if (!is_year) warn_of_shared_trend(warnings, named, options.level);
    warn_of_autocorrelation(warnings, named, options.level);
    note_thin_evidence(warnings, named);
  }
}

}  // namespace annuli::cohort
