// Everything that the cohort method reports, from its fitted models.
#pragma once

#include "inference/hypothesis_tests.hpp"
#include "inference/outliers.hpp"
#include "methods/cohort/cells.hpp"
#include "methods/cohort/covariate_effect.hpp"
#include "methods/cohort/histograms.hpp"

namespace annuli::cohort {

// Fish of one cell and about one length.
struct LengthBin {
  int cell;
  double length;
  double fish;
};

struct AgeRange {
  double youngest;
  double oldest;
};

struct Analysis {
  std::vector<Estimates> models;  // The requested one is last.
  // By model: its test against the one before it, if it adds parameters.
  std::vector<std::optional<inference::HypothesisTest>> tests;
  bool follows_design = false;  // The intervals, tests and residuals allow for clusters or a subsample.
  std::vector<FittedCell> cells;
  std::vector<FittedCell> constant_cells;  // Empty if that is the requested model.
  std::vector<ImpossibleCell> impossible_cells;
  double longest = 0;
  std::vector<LengthBin> bins;
  std::vector<HistogramBar> histograms;
  std::vector<CovariateEffect> covariate_effects;  // By class; none without a covariate.
  // Rows of the sample, the furthest first, with their distance from their cell's mean in standard deviations.
  std::vector<inference::Outlier> outliers;
  double dispersion = kNone;  // The residuals' sum of squares for each of its degrees of freedom.
  double dispersion_df = 0;
  double dispersion_p = kNone;  // The chance of one so large, if the model is right.
  std::optional<AgeRange> suggested_ages;

  const Estimates& requested() const { return models.back(); }
};

// Refuses data that cannot determine K.
void require_growth_rate(const Model& model, const Options& options);

// `covariate` is by step, and empty without one.
Analysis analyse(const Sample& sample, const Screened& screened, const std::vector<Model>& models,
                 const Options& options, const std::optional<Design>& design, const std::vector<double>& covariate);

}  // namespace annuli::cohort
