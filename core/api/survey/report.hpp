// From the fitted models to the result.
#pragma once

#include "api/posterior_report.hpp"
#include "api/result.hpp"
#include "inference/ranking.hpp"
#include "methods/survey/cell_fit.hpp"
#include "methods/survey/intake.hpp"
#include "methods/survey/waic.hpp"

namespace annuli::survey {

struct Fitted {
  const Model& model;
  const FitSetup& setup;
  const Posterior& posterior;
  const Draws& draws;
  const Waic& waic;

  Row key() const { return {{"model", model.kind.name}}; }
  std::string subject() const { return std::string("Model ") + model.kind.name + ": "; }
  Growth growth_at_mode() const { return growth_of(model, values_at(posterior, setup.mode.point)); }
};

// A model fitted to one season alone. Its `waic` is that of the whole sample.
struct SeasonFit {
  Fitted fit;
  const SeasonSample& fish;
};

Result result_of(std::span<const Fitted> fits, const Survey& survey, const Intake& intake, const Sample& rows,
                 const Options& options);

// The parts of that, in the folder report/, by the tables that they fill.

// `estimates`, `priors`, `densities`, `draws` and `convergence`.
void report_parameters(Result& result, const Fitted& fit, const Survey& survey, const Options& options);
std::vector<Quantity> quantities_of(const Fitted& fit, const UserPriors& user);
// `models`.
void report_ranking(Result& result, std::span<const Fitted> fits, std::span<const inference::Rank> ranks);
// `growthCurves`, `season` and `fish`.
void report_growth(Result& result, const Fitted& fit, const CellSample& sample, std::span<const FishCell> shown,
                   double level);
// `simulatedFish`. Returns the number simulated.
double report_replica(Result& result, const Fitted& fit, const CellSample& sample, std::uint64_t seed);
// At the mode of the posterior.
std::vector<CellFit> cell_fits_at_mode(const Fitted& fit, std::span<const FishCell> cells);

// `spawning`, and the statistics of the season.
void report_spawning(Result& result, Spawning spawning);
// `chosenFish`, `spawningTimes` and `olderFish`.
void report_spawning_times(Result& result, const Fitted& fit, std::span<const FishCell> fish, double level);
// `yield` and `yieldCurve`.
void report_yield(Result& result, std::span<const Fitted> fits, const Fishery& fishery, double level);
// `bySeason`, `bySeasonDensities` and `bySeasonCurves`.
void report_each_season(Result& result, std::span<const Fitted> fits, std::span<const SeasonFit> alone,
                        const CellSample& sample, const Intake& intake, const Sample& rows, const Options& options);

}  // namespace annuli::survey
