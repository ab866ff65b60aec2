#include "methods/curve/ranking.hpp"

#include "inference/ranking.hpp"
#include "inference/wald.hpp"
#include "methods/curve/quantity.hpp"
#include "numerics/summaries.hpp"

namespace annuli::curve {
namespace {

Fit fit_candidate(const std::string& name, const Options& options, const Data& data, bool apart) {
  Options candidate = name == options.curve ? options : Options{.curve = name, .errors = options.errors};
  candidate.by_group = apart ? std::nullopt : std::optional(std::vector<std::string>());
  const Design design = suited_to(design_for(candidate), candidate, data);
  for (const Group& group : data.groups) {
    if (group.ages < design.by_group.count()) throw Refusal("The group " + group.label + " has too few distinct ages.");
  }
  return full_fit(design, data);
}

std::vector<double> ages_for(const Group& group, const Options& options) {
  // With more distinct ages than this, an even grid keeps the table short.
  constexpr int kMostSampledAges = 40;
  constexpr int kGridAges = 21;
  if (!options.ages.empty()) return options.ages;
  if (group.ages > kMostSampledAges)
    return evenly_spaced(group.records.front().age, group.records.back().age, kGridAges);
  std::vector<double> ages;
  for (const AgeCell& cell : group.cells) ages.push_back(cell.age);
  return ages;
}

void average(const Options& options, const Data& data, Ranking& ranking) {
  // A curve of less weight cannot move the average, but its standard error may be infinite.
  constexpr double kNegligibleWeight = 1e-12;
  std::vector<Covariance> covariances;

  for (const RankedCurve& curve : ranking.curves) {
    if (!(curve.weight > kNegligibleWeight)) break;
    covariances.emplace_back(curve.fit);
  }
  if (covariances.empty()) return;
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    double df = 0;
    for (std::size_t i = 0; i < covariances.size(); ++i)
      df += ranking.curves[i].weight * df_of({Quantity::kLengthAtAge, group}, ranking.curves[i].fit);
    const double critical = inference::student_critical_value(options.level, df);
    for (const double age : ages_for(data.groups[group], options)) {
      std::vector<inference::WeightedEstimate> lengths;
      for (std::size_t i = 0; i < covariances.size(); ++i) {
        const CurveDual length = ranking.curves[i].fit.curve(group).length(age);
        lengths.push_back({ranking.curves[i].weight, length.value, covariances[i].se(group, length)});
      }
      ranking.lengths.push_back({group, age, inference::model_average(lengths, critical)});
    }
  }
}

}  // namespace

Ranking rank_curves(const Options& options, const Data& data, bool apart) {
  Ranking ranking;
  std::vector<RankedCurve> fitted;
  for (const std::string& name : options.curves) {
    try {
      Fit fit = fit_candidate(name, options, data, apart);
      const Goodness goodness = goodness_of(fit, data);
      if (!std::isfinite(goodness.aicc))
        throw Refusal("It has no AICc: it passes through every fish, or nearly could.");
      if (!fit.optimum.converged) ranking.failed_curves.push_back({name, std::nullopt});
      fitted.push_back({name, std::move(fit), goodness});
    } catch (const Refusal& refusal) {
      ranking.failed_curves.push_back({name, refusal.what()});
    }
  }
  for (const auto [model, delta, weight] :
       inference::rank_models(fitted, [](const RankedCurve& curve) { return curve.goodness.aicc; })) {
    RankedCurve& curve = ranking.curves.emplace_back(std::move(fitted[model]));
    curve.delta = delta;
    curve.weight = weight;
  }
  average(options, data, ranking);
  return ranking;
}

}  // namespace annuli::curve
