#include "api/survey/report.hpp"

#include "api/survey/warnings.hpp"
#include "methods/survey/spawning_time.hpp"

namespace annuli::survey {

Result result_of(std::span<const Fitted> fits, const Survey& survey, const Intake& intake, const Sample& rows,
                 const Options& options) {
  const CellSample& sample = survey.sample;
  const std::vector<FishCell> shown = cells_to_show(sample);
  const auto ranks = inference::rank_models(fits, [](const Fitted& fit) { return fit.waic.value; });
  const Fitted& best = fits[ranks.front().model];
  Result result{.statistics = {{"n", sample.fish},
                               {"cells", sample.cells.size()},
                               {"cellsShown", shown.size()},
                               {"times", sample.timed ? sample.times.size() : 0},
                               {"seasons", sample.timed ? seasons_of(sample.times).size() : 0},
                               {"best", best.model.kind.name}},
                .skipped = intake.skipped};
  Warnings& warnings = result.warnings;
  warn_of_fractional_ages(warnings, intake);
  warn_of_design(warnings, rows);

  // The tables that a reader wants first come first.
  for (const char* name : {"estimates", "models"}) result.table(name);
  if (options.fishery) report_yield(result, fits, *options.fishery, options.level);
  if (options.spawning) warn_of_year_class(warnings, *options.spawning, fits);
  warn_of_birth(warnings, fits, survey);
  warn_of_asymptote(warnings, best, survey);
  for (const Fitted& fit : fits) {
    const std::size_t earlier = warnings.size();
    report_parameters(result, fit, survey, options);
    warn_of_other_peaks(warnings, fit);
    if (&fit != &best) lower_severity(std::span(warnings).subspan(earlier));
  }
  if (!result.converged) warn_of_flexible_curve(warnings, options.curve, options.priors);
  report_ranking(result, fits, ranks);
  warn_of_ranking(warnings, fits, ranks);
  warn_of_pareto_k(warnings, fits, sample);
  warn_of_outliers(warnings, best, rows, sample, shown);
  for (const Fitted& fit : fits) report_growth(result, fit, sample, shown, options.level);
  double simulated = 0;
  for (const Fitted& fit : fits) simulated = report_replica(result, fit, sample, options.seed);
  result.statistics.push_back({"nSimulated", simulated});
  if (!options.spawning) return result;

  report_spawning(result, *options.spawning);
  warn_of_early_catch(warnings, *options.spawning, sample);
  for (const Fitted& fit : fits) {
    if (!fit.model.kind.spawned) continue;
    report_spawning_times(result, fit, intake.chosen.empty() ? example_fish(sample) : intake.chosen, options.level);
  }
  return result;
}

}  // namespace annuli::survey
