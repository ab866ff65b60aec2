// The posterior from each survey season alone, beside that from all (Figure 1 of Spence & Turtle 2017).
#include <algorithm>

#include "api/survey/report.hpp"
#include "api/survey/warnings.hpp"
#include "methods/survey/bands.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

std::string season_name(SurveySeason season, const Sample& rows) {
  constexpr std::array kMonths{"January", "February", "March",     "April",   "May",      "June",
                               "July",    "August",   "September", "October", "November", "December"};
  if (rows.has("quarter")) return "Quarter " + show(4 * season.first + 1);
  const std::string first = kMonths[month_of(season.first)];
  const std::string last = kMonths[month_of(season.last)];
  return first == last ? first : first + " to " + last;
}

Row fields_of(const Table& table, std::size_t row, std::initializer_list<const char*> names) {
  Row fields;
  for (const char* name : names) fields.push_back({name, table.at(row, name)});
  return fields;
}

// The largest distance from another season's mean, in standard deviations of the difference.
double distance_from_others(const Fitted& fit, std::span<const SeasonFit> alone, std::size_t parameter) {
  const std::vector<double>& own = fit.draws.values[parameter];
  double distance = kNone;
  for (const SeasonFit& other : alone) {
    if (&other.fit.model != &fit.model || &other.fit == &fit) continue;
    const std::vector<double>& theirs = other.fit.draws.values[parameter];
    distance = std::fmax(distance, std::abs(mean_of(own) - mean_of(theirs)) / std::hypot(sd_of(own), sd_of(theirs)));
  }
  return distance;
}

// Returns the warnings of this posterior. `others` is empty for that of all the fish.
Warnings add_season(Result& result, const Fitted& fit, const std::string& name, const CellSample& fish,
                    std::span<const SeasonFit> others, const Options& options) {
  constexpr std::size_t kCurveDraws = 1000;
  const Row key = fit.key() + Row{{"season", name}};
  Result own;
  report_posterior(
      own, {{}, std::string("Model ") + fit.model.kind.name + ", " + name + " alone: ", options.sampler.acceptance},
      quantities_of(fit, options.priors), fit.draws, options.level);
  const Table& estimates = own.table("estimates");
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    result.table("bySeason")
        .add(key + fields_of(estimates, i, {"name", "estimate", "se", "lower", "upper"}) +
             Row{{"apart", if_known(distance_from_others(fit, others, i))},
                 {"n", fish.fish},
                 {"converged", own.converged}});
  }
  const Table& densities = own.table("densities");
  for (std::size_t i = 0; i < densities.size(); ++i)
    result.table("bySeasonDensities").add(key + fields_of(densities, i, {"name", "value", "posterior"}));
  for (const CurvePoint& point : growth_band(fit.model, growth_in(fit.model, fit.draws, kCurveDraws),
                                             fish.oldest > 0 ? fish.oldest : 1, options.level)) {
    result.table("bySeasonCurves")
        .add(key + Row{{"age", point.age},
                       {"length", point.length.mean},
                       {"lower", point.length.lower},
                       {"upper", point.length.upper}});
  }
  return own.warnings;
}

}  // namespace

void report_each_season(Result& result, std::span<const Fitted> fits, std::span<const SeasonFit> alone,
                        const CellSample& sample, const Intake& intake, const Sample& rows, const Options& options) {
  std::vector<std::string> thin;
  thin.reserve(intake.thin_seasons.size());
  for (const SurveySeason season : intake.thin_seasons) thin.push_back(season_name(season, rows));
  warn_of_thin_seasons(result.warnings, thin);

  for (const Fitted& whole : fits) {
    if (whole.model.kind.seasonal || alone.empty()) continue;
    for (const auto& [fit, fish] : alone) {
      if (&fit.model != &whole.model) continue;
      Warnings warnings = add_season(result, fit, season_name(fish.season, rows), fish.sample, alone, options);
      // The headline estimates do not come from these fits, so only their serious faults are told.
      std::erase_if(warnings, [](const Warning& warning) { return warning.severity != Severity::kSerious; });
      lower_severity(warnings);
      result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
    }
    add_season(result, whole, "All", sample, {}, options);
  }
}

}  // namespace annuli::survey
