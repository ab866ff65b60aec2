#include "methods/increment/diagnostics.hpp"

#include "methods/increment/laslett.hpp"

namespace annuli::increment {
namespace {

double curve_age_of(const TagPair& pair, const PairFit& own, const Fit& fit, std::size_t group) {
  if (fit.cells.aged_count > 0) return own.release_age;
  const GrowthRate<double> growth = growth_of(*fit.model, fit.peak.values, group);
  const double shortest = fit.cells.scales.shortest;
  if (fit.options.model == ModelKind::kLaslett) return own.release_age - growth.years_between(0, shortest);
  const double years = growth.years_between(shortest, pair.release);
  return years >= 0 && std::isfinite(years) ? years : kNone;
}

}  // namespace

Diagnostics diagnose(const Analysis& analysis) {
  // The share of samples from the model that show an outlier.
  constexpr double kFalseAlarms = 0.1;
  Diagnostics diagnostics;
  double fish = 0;
  for (const TagPair& pair : analysis.tags.pairs) {
    const auto [fit, group] = analysis.place_of(pair.group);
    PairFit own = fit.model->fit_of(fit.peak.values, group, pair);
    if (analysis.options.model == ModelKind::kFabens) own.sd *= std::sqrt(fit.cells.pair_count / fit.residual_df());
    diagnostics.pairs.push_back(
        {own, (pair.increment() - own.increment) / own.sd, curve_age_of(pair, own, fit, group)});
    fish += pair.count;
  }
  for (const AgedFish& aged : analysis.tags.aged) {
    const Values& values = analysis.place_of(aged.group).first.peak.values;
    const double mean =
        values[kAsymptote] * curve_of(analysis.options).share(values[kRate] * (aged.age - values[kLocation]));
    diagnostics.aged.push_back(
        {mean, (aged.length - mean) / std::sqrt(values[kSquaredCv] * mean * mean + values[kSigma] * values[kSigma])});
    fish += aged.count;
  }
  const std::size_t pairs = diagnostics.pairs.size();
  const bool has_mixture = analysis.fits[0].peak.terms[kOutliers];
  diagnostics.outliers = inference::outliers_beyond(
      has_mixture ? 0 : inference::outlier_threshold(fish, kFalseAlarms), pairs + diagnostics.aged.size(),
      [&](std::size_t i) {
        if (i >= pairs) return diagnostics.aged[i - pairs].residual;
        return has_mixture && diagnostics.pairs[i].outlier_probability <= 0.5 ? 0 : diagnostics.pairs[i].residual;
      });
  return diagnostics;
}

}  // namespace annuli::increment
