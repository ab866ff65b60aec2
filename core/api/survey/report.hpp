// From the fitted models to the tables and warnings of the result.
#pragma once

#include "api/survey/options.hpp"
#include "methods/survey/waic.hpp"

namespace annuli::survey {

struct Fitted {
  const Model& model;
  const Tuning& tuning;
  const Posterior& posterior;
  const Draws& draws;
  const Waic& waic;

  Row key() const { return {{"model", model.kind.name}}; }
  std::string subject() const { return std::string("Model ") + model.kind.name + ": "; }
  Growth peak() const { return growth_of(model, values_at(posterior, tuning.mode.point)); }
};

// `estimates`, `priors`, `densities`, `draws` and `convergence`.
void report_parameters(Result& result, const Fitted& fit, const Survey& survey, const Options& options);
// `models`.
void report_ranking(Result& result, std::span<const Fitted> fits);
// By WAIC.
const Fitted& best_of(std::span<const Fitted> fits);
// Warns if Linf is far beyond the fish.
void report_asymptote(Result& result, const Fitted& best, const Survey& survey);
// Warns if the calendar year divides a season's fish.
void report_year_class(Result& result, Spawning spawning, std::span<const Fitted> fits);
// `growthCurves`, `season` and `fish`.
void report_growth(Result& result, const Fitted& fit, const CellSample& sample, std::span<const FishCell> shown,
                   double level);
// Warns of lengths that the model cannot explain.
void report_outliers(Result& result, const Fitted& fit, const Sample& rows, const CellSample& sample,
                     std::span<const FishCell> shown);
// `spawning`, and the statistics of the season.
void report_spawning(Result& result, Spawning spawning, const CellSample& sample);
// `chosenFish`, `spawningTimes` and `olderFish`.
void report_birthdays(Result& result, const Fitted& fit, std::span<const FishCell> fish, double level);
// `yield` and `yieldCurve`.
void report_yield(Result& result, std::span<const Fitted> fits, const Fishery& fishery, double level);

}  // namespace annuli::survey
