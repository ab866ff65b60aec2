#include "api/cohort/warnings.hpp"

#include <cmath>

#include "api/asymptotes.hpp"
#include "api/noticing.hpp"
#include "api/outliers.hpp"
#include "numerics/summaries.hpp"

namespace annuli::cohort {
namespace {

using Names = std::vector<std::string>;

// Real surveys nearly always show some of both. Beyond these, the intervals are half as wide as they should be, and a
// tenth of the fish are in cohorts that have just shrunk.
constexpr double kTroublingDispersion = 4;
constexpr double kTroublingShareShrinking = 0.1;

Remedy constant_asymptote(const Estimates& fit) {
  return fit.form.yearly ? Remedy{"Hold the asymptote constant", {{"asymptote", std::string("constant")}}} : Remedy();
}

// " in 2004 and 2005", or "" for a constant asymptote; none if no year has such an asymptote in any class.
template <class Test>
std::optional<std::string> years_where(const Estimates& fit, const Grid& grid, Test test) {
  Names years;
  for (std::size_t year = 0; year < fit.asymptotes[0].size(); ++year) {
    const auto holds = [&](const std::vector<Pair>& in_class) { return test(in_class[year]); };
    if (std::any_of(fit.asymptotes.begin(), fit.asymptotes.end(), holds)) years.push_back(show(grid.first_year + year));
  }
  if (years.empty()) return std::nullopt;
  return (fit.form.classes > 1 ? " of at least one class" : "") + (fit.form.yearly ? " in " + listed(years) : "");
}

// "the cohort of 1990", "the cohorts of 1990 and 1993".
template <class Test>
std::optional<std::string> cohorts_where(const Estimates& fit, const Grid& grid, Test test) {
  Names born;
  for (std::size_t i = 0; i < fit.starts.size(); ++i) {
    if (test(fit.starts[i])) born.push_back(show(grid.birth_year(grid.cohorts[i].start)));
  }
  if (born.empty()) return std::nullopt;
  return (born.size() == 1 ? "the cohort of " : "the cohorts of ") + listed(born);
}

auto either_is(Status status) {
  return [status](const Pair& pair) { return pair.mean.status == status || pair.variance.status == status; };
}

// What a year without a survey does to the asymptotes and to their variances; empty if nothing.
std::string across_missing_years(const Estimates& fit, const Grid& grid, bool shrink) {
  std::string text;
  if (const auto years = years_where(fit, grid, [](const Pair& pair) { return pair.mean.status == Status::kCommon; })) {
    text = "The data cannot tell apart the asymptotes" + *years +
           ", since no sample falls between those steps. Each run of years is given its common value, marked "
           "\"common\", as are the lengths that rest on it. The single years may have been better or worse. ";
  }
  const auto common_variance = [](const Pair& pair) { return pair.variance.status == Status::kCommon; };
  if (const auto years = years_where(fit, grid, common_variance)) {
    text += "The variances of the asymptote" + *years +
            " cannot be told apart for want of a sample between those steps, so each run of years shares one, marked "
            "\"common\". ";
  }
  const auto assumed = [&](const Pair& pair) {
    return !shrink && common_variance(pair) && pair.mean.status == Status::kEstimated;
  };
  if (const auto years = years_where(fit, grid, assumed)) {
    text += "The asymptotes" + *years +
            " have separate estimates, but across a missing year these rest only on the assumption that cohorts do "
            "not shrink. Do not read them as good and poor years. ";
  }
  return text;
}

void warn_of_gaps(Warnings& warnings, const Estimates& fit, const Grid& grid, bool shrink) {
  std::string gaps = across_missing_years(fit, grid, shrink);
  if (const auto years = years_where(fit, grid, either_is(Status::kUnknown))) {
    gaps += "The asymptote or its variance" + *years +
            " has no estimate, since no cohort was sampled both before and after growing under it. ";
  }
  if (!gaps.empty()) {
    warnings.push_back({"not-identifiable", Severity::kCaution,
                        gaps + "Only more samples, fewer classes or a constant asymptote can help.",
                        constant_asymptote(fit)});
  }
  if (const auto cohorts = cohorts_where(fit, grid, either_is(Status::kUnknown))) {
    warnings.push_back({"no-estimate", Severity::kNote,
                        "No fish inform the starting length or variance of " + *cohorts +
                            ", so it is left empty, with the cells that rest on it. The other "
                            "estimates are unaffected. A narrower range of ages leaves fewer gaps."});
  }
  if (const auto cohorts = cohorts_where(fit, grid, either_is(Status::kBorrowed))) {
    warnings.push_back({"variance-borrowed", Severity::kNote,
                        "There are too few different lengths for a starting variance of " + *cohorts +
                            ". It is fixed at the typical variance for that age and marked \"borrowed\". A narrower "
                            "range of ages may avoid this."});
  }
}

void warn_of_bounds(Warnings& warnings, const Estimates& fit, const Grid& grid) {
  if (fit.k.status == Status::kBound) {
    warnings.push_back({"on-bound", Severity::kSerious,
                        "K is " + show(fit.k.estimate.value) +
                            ", at the edge of its range: these cohorts do not slow down toward an "
                            "asymptote as the model expects. Do not use K or the asymptotes. The fitted "
                            "lengths still describe the data. More ages, young and old, would help."});
  }
  if (const auto years = years_where(fit, grid, either_is(Status::kBound))) {
    warnings.push_back({"variance-zero", Severity::kNote,
                        "The variance of the asymptote" + *years +
                            " is 0, its least value: the spread of lengths did not widen in that "
                            "step. This is common with few fish. Read its upper limit too."});
  }
  if (const auto cohorts = cohorts_where(fit, grid, either_is(Status::kBound))) {
    warnings.push_back({"variance-floor", Severity::kNote,
                        "The starting variance of " + *cohorts +
                            " is on its floor, since few fish or none were measured at the start. "
                            "Do not use it. A narrower range of ages may avoid this."});
  }
  const auto unlimited = [](const Pair& pair) {
    return !std::isnan(pair.mean.estimate.value) && std::isnan(pair.mean.estimate.upper);
  };
  if (years_where(fit, grid, unlimited)) {
    warnings.push_back({"no-limit", Severity::kSerious,
                        "K cannot be told from 0, so the asymptotes have no confidence limits and could be far from "
                        "their estimates. More old fish, or a constant asymptote, would help.",
                        constant_asymptote(fit)});
  }
}

void warn_of_impossible(Warnings& warnings, const Analysis& analysis, const Grid& grid) {
  const Estimates& fit = analysis.requested();
  double lowest = 0;
  const auto is_negative = [&](const Pair& pair) {
    lowest = std::fmin(lowest, pair.mean.withheld);
    return pair.mean.status == Status::kImpossible;
  };
  if (const auto years = years_where(fit, grid, is_negative)) {
    warnings.push_back(
        {"impossible-value", Severity::kSerious,
         "The asymptote" + *years + " comes out below 0, as low as " + show(lowest) +
             ", which no length can be. It is left out of the tables and plots, with the cells that rest "
             "on it. The samples differ from year to year by more than growth can explain, as when the "
             "gear, site or season changes, so the other asymptotes are doubtful too.",
         constant_asymptote(fit)});
  }
  if (const auto cohorts =
          cohorts_where(fit, grid, [](const Pair& pair) { return pair.mean.status == Status::kImpossible; })) {
    warnings.push_back({"impossible-value", Severity::kNote,
                        "The starting length of " + *cohorts +
                            " comes out below 0, for it is traced back from much "
                            "older fish. It is left empty."});
  }
  Names cells;
  bool any_mean = false;
  for (const auto& [cell, is_mean, value] : analysis.impossible_cells) {
    any_mean |= is_mean;
    cells.push_back("age " + show(grid.age(cell)) + " in " + show(grid.year(cell)) + (is_mean ? " (mean " : " (SD ") +
                    show(value, 2) + ")");
  }
  if (cells.empty()) return;
  warnings.push_back({"impossible-value", any_mean ? Severity::kCaution : Severity::kNote,
                      "The fitted spread is no more than a quarter of the usual one for the age" +
                          std::string(any_mean ? ", or the mean is below 0," : "") + " at " + listed(cells, 4) +
                          ". Too few fish inform " +
                          (cells.size() == 1 ? "that value, so it is" : "those values, so they are") + " left empty."});
}

// It is the constant asymptote, or that of the median year if larger. Single years scatter widely when K is small.
void warn_of_distant_asymptote(Warnings& warnings, const Analysis& analysis) {
  std::vector<double> values;
  for (const std::vector<Pair>& in_class : analysis.requested().asymptotes) {
    for (const Pair& pair : in_class) {
      if (!std::isnan(pair.mean.estimate.value)) values.push_back(pair.mean.estimate.value);
    }
  }
  if (values.empty()) return;
  const double constant = analysis.models.front().asymptote(0, 0).mean.estimate.value;
  warn_of_extrapolation(warnings,
                        std::array{GroupAsymptote{"", std::fmax(constant, quantile(values, 0.5)), analysis.longest}},
                        "Compare the years by those lengths, or add older fish.");
}

void warn_of_shrinking(Warnings& warnings, const std::vector<FittedCell>& cells, const Grid& grid) {
  // The 1 % of the message.
  constexpr double kLeastShrinkage = 0.01;
  int steps = 0;
  int worst = 0;
  double share_shrinking = 0;
  const double fish = fish_in(grid);
  double worst_loss = 0;
  for (const Cohort& cohort : grid.cohorts) {
    for (int step = 1; step < cohort.cells; ++step) {
      const double loss = 1 - cells[cohort.cell(step)].mean / cells[cohort.cell(step - 1)].mean;
      if (!(loss > kLeastShrinkage)) continue;
      ++steps;
      share_shrinking += grid.cells[cohort.cell(step)].fish / fish;
      if (loss > worst_loss) worst = cohort.cell(step - 1);
      worst_loss = std::max(worst_loss, loss);
    }
  }
  if (steps == 0) return;
  warnings.push_back({"cohorts-shrink",
                      share_shrinking > kTroublingShareShrinking ? Severity::kCaution : Severity::kNote,
                      "A cohort's fitted mean length falls by more than 1 % in " + counted(steps, "step", "steps") +
                          ", most of all from age " + show(grid.age(worst)) + " in " + show(grid.year(worst)) + " (" +
                          show(100 * worst_loss, 2) +
                          " %), because it is above that year's asymptote. If this species does not "
                          "shrink, compare a fit in which cohorts may not.",
                      {"Keep cohorts from shrinking", {{"shrink", false}}}});
}

void warn_of_data(Warnings& warnings, const Analysis& analysis, const Sample& sample, const Grid& grid) {
  // With fewer fish, variances come out too small, and with classes K too high.
  constexpr int kFishPerParameterWithClasses = 30;
  constexpr int kFishPerParameter = 15;
  const int parameters = analysis.requested().parameters;
  if (fish_in(grid) <
      (analysis.requested().form.classes > 1 ? kFishPerParameterWithClasses : kFishPerParameter) * parameters) {
    warnings.push_back({"few-fish", Severity::kCaution,
                        "There are only " + show(fish_in(grid)) + " fish for " + show(parameters) +
                            " parameters. Variances then come out too small and their intervals too "
                            "narrow, and with classes K can be far too high. Try a constant asymptote, "
                            "fewer classes or a narrower range of ages.",
                        constant_asymptote(analysis.requested())});
  }
  if (const auto& ages = analysis.suggested_ages) {
    warnings.push_back({"thin-ages",
                        Severity::kNote,
                        "Ages outside " + show(ages->youngest) + " to " + show(ages->oldest) +
                            " have fewer than three fish in an average year. They add parameters that "
                            "the data barely inform, and can be left out.",
                        {"Use ages " + show(ages->youngest) + " to " + show(ages->oldest),
                         {{"minAge", ages->youngest}, {"maxAge", ages->oldest}}}});
  }
  if (!analysis.outliers.empty()) {
    const std::vector<std::uint32_t> lines = lines_of(analysis.outliers, sample);
    warnings.push_back({"outliers", severity_of_outliers(lines.size(), fish_in(grid)),
                        counted(lines.size(), "row is", "rows are") +
                            " more than five standard deviations from the mean for that year and age (" +
                            listed_lines(lines) +
                            ", furthest first). They stay in the fit and inflate its variances. Check "
                            "their lengths and ages, and exclude any errors."});
  }
  if (grid.weighted && !analysis.follows_design) {
    warnings.push_back({"weights-approximate", Severity::kNote,
                        "The sampling weights are scaled to sum to the number of fish, and the standard errors allow "
                        "for them. The log-likelihood, AIC and tests do not, so take those as a rough guide."});
  }
}

// Sampling weights may be a raising that the user has made already.
void notice_sampling(Warnings& warnings, const Sample& sample, const Options& options) {
  notice_design(warnings, sample,
                {true, options.subsample || sample.has("samplingWeight"),
                 "K and the asymptotes are then biased, the variances are too large, and a change in the catch or in "
                 "the number aged can pass for a good or a poor year.",
                 "Until then the intervals are too narrow, and chance differences between hauls can pass for good and "
                 "poor years.",
                 "The cohort method does not allow for that, so K and the asymptotes are biased. Leave those ages out "
                 "with the option \"minAge\" or the option \"maxAge\"."});
}

// It follows notice_sampling(), and leaves the hauls to that warning where it was given.
void warn_of_lack_of_fit(Warnings& warnings, const Analysis& analysis, const Sample& sample) {
  // Lack of fit must be both large and significant, for a large survey makes any amount significant.
  constexpr double kNotableDispersion = 1.5;
  constexpr double kSignificance = 0.001;
  if (!(analysis.dispersion > kNotableDispersion && analysis.dispersion_p < kSignificance)) return;
  const auto names_a_cluster = [](const Warning& warning) { return warning.code == "looks-clustered"; };
  std::string reading =
      "random sampling explains. Fish from one haul may be alike, or the model may miss something, so the intervals "
      "may be too narrow by that factor and the tests too eager. Look for a pattern in the residuals.";
  if (sample.has("cluster")) {
    reading =
        "the differences between clusters explain. The model misses something, or the surveys differ in gear, place or "
        "season, and the intervals do not allow for that. Look for a pattern in the residuals.";
  } else if (std::any_of(warnings.begin(), warnings.end(), names_a_cluster)) {
    reading = "random sampling explains. If that remains once the cluster is named, the model misses something.";
  }
  warnings.push_back({"lack-of-fit", analysis.dispersion > kTroublingDispersion ? Severity::kCaution : Severity::kNote,
                      "The observed means stray from the fitted ones " + show(std::sqrt(analysis.dispersion), 2) +
                          " times as far as " + reading});
}

}  // namespace

Warnings warnings_about(const Analysis& analysis, const Sample& sample, const Grid& grid, const Options& options) {
  Warnings warnings;
  const Estimates& fit = analysis.requested();
  const auto failed = [](const Estimates& model) { return !model.converged; };
  if (std::any_of(analysis.models.begin(), analysis.models.end(), failed)) {
    warnings.push_back({"not-converged", fit.converged ? Severity::kCaution : Severity::kSerious,
                        std::string(fit.converged ? "A fit made for comparison" : "The fit") +
                            " stopped short of an optimum, so its estimates and tests are not to be "
                            "trusted. Try a narrower range of ages, or fewer classes."});
  }
  warn_of_impossible(warnings, analysis, grid);
  warn_of_distant_asymptote(warnings, analysis);
  warn_of_gaps(warnings, fit, grid, options.shrink);
  warn_of_bounds(warnings, fit, grid);
  warn_of_shrinking(warnings, analysis.cells, grid);
  warn_of_data(warnings, analysis, sample, grid);
  notice_sampling(warnings, sample, options);
  warn_of_lack_of_fit(warnings, analysis, sample);
  const auto above_maximum = [&](const Pair& pair) { return pair.mean.estimate.value > options.max_length; };
  if (const auto years = options.max_length ? years_where(fit, grid, above_maximum) : std::nullopt) {
    warnings.push_back({"above-max-length", Severity::kCaution,
                        "The asymptote" + *years +
                            " is above the species' greatest, so the limitation exceeds 1. Check that the option "
                            "\"maxLength\" is in the unit of the lengths."});
  }
  return warnings;
}

void warn_of_lone_clusters(Warnings& warnings, const Design& design, const Column& cluster, const Grid& grid) {
  Names years;
  for (int year = 0; year < grid.years; ++year) {
    if (design.units_by_year[year] == 1) years.push_back(show(grid.first_year + year));
  }
  if (years.empty()) return;
  warnings.push_back({"single-cluster-year", Severity::kCaution,
                      "The aged fish of " + listed(years) + " come from one cluster of \"" + cluster.name +
                          "\" a year. The intervals for the steps into and out of such a year suppose that clusters "
                          "differed then as much as in the other years."});
}

void warn_of_failed_refits(Warnings& warnings, const std::vector<std::string>& years) {
  if (years.empty()) return;
  warnings.push_back({"jackknife-failed", Severity::kCaution,
                      "Without " + listed(years, 10, "or") +
                          ", the refit did not converge or could not determine K, so its asymptotes are left out. The "
                          "full fit leans heavily on each such year."});
}

}  // namespace annuli::cohort
