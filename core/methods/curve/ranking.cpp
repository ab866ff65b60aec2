#include "methods/curve/ranking.hpp"

#include <algorithm>

#include "methods/curve/quantity.hpp"
#include "numerics/distributions.hpp"
#include "numerics/summaries.hpp"

namespace annuli::curve {
namespace {

Fit fit_candidate(const std::string& name, const Options& options, const Data& data, bool apart) {
  Options own = name == options.curve ? options : Options{.curve = name, .errors = options.errors};
  own.by_group = apart ? std::nullopt : std::optional(std::vector<std::string>());
  const Design design = suited_to(design_for(own), own, data);
  for (const Group& group : data.groups) {
    if (group.ages < design.by_group.count()) throw Refusal("The group " + group.label + " has too few distinct ages.");
  }
  return fit_design(design, data);
}

std::vector<double> ages_for(const Group& group, const Options& options) {
  if (!options.ages.empty()) return options.ages;
  if (group.ages > 40) return evenly_spaced(group.records.front().age, group.records.back().age, 21);
  std::vector<double> ages;
  for (const AgeCell& cell : group.cells) ages.push_back(cell.age);
  return ages;
}

// The unconditional variance is the weighted mean of each curve's variance and its squared distance from the average.
void average(const Options& options, const Data& data, Ranking& ranking) {
  std::vector<Covariance> covariances;
  double df = 0;
  for (const RankedCurve& curve : ranking.curves) {
    if (!(curve.weight > 1e-12)) break;
    covariances.emplace_back(curve.fit);
    df += curve.weight * curve.fit.df();
  }
  if (covariances.empty()) return;
  const double critical = student_quantile((1 + options.level) / 2, df);
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    for (const double age : ages_for(data.groups[group], options)) {
      Moments between;
      double within = 0;
      for (std::size_t i = 0; i < covariances.size(); ++i) {
        const Dual length = ranking.curves[i].fit.curve(group).length(age);
        between.add(length.a, ranking.curves[i].weight);
        within += ranking.curves[i].weight * std::pow(covariances[i].se(group, length), 2);
      }
      const double se = std::sqrt(within + between.squares);
      ranking.lengths.push_back(
          {group, age, {between.mean, se, between.mean - critical * se, between.mean + critical * se}});
    }
  }
}

}  // namespace

Ranking rank_curves(const Options& options, const Data& data, bool apart) {
  Ranking ranking;
  for (const std::string& name : options.curves) {
    try {
      Fit fit = fit_candidate(name, options, data, apart);
      const Goodness goodness = goodness_of(fit, data);
      if (!std::isfinite(goodness.aicc))
        throw Refusal("It has no AICc: it passes through every fish, or nearly could.");
      if (!fit.optimum.converged) {
        ranking.warnings.push_back(
            {"not-converged", Severity::kCaution, "The " + name + " curve did not converge, so it may rank too low."});
      }
      ranking.curves.push_back({name, std::move(fit), goodness});
    } catch (const Refusal& refusal) {
      ranking.warnings.push_back({"curve-not-ranked", Severity::kCaution,
                                  "The " + name + " curve is left out of the ranking. " + refusal.what()});
    }
  }
  std::stable_sort(ranking.curves.begin(), ranking.curves.end(),
                   [](const RankedCurve& a, const RankedCurve& b) { return a.goodness.aicc < b.goodness.aicc; });
  std::vector<double> criteria;
  for (const RankedCurve& curve : ranking.curves) criteria.push_back(curve.goodness.aicc);
  const std::vector<double> weights = akaike_weights(criteria);
  for (std::size_t i = 0; i < weights.size(); ++i) ranking.curves[i].weight = weights[i];
  average(options, data, ranking);

  const auto is_open = [](const AveragedLength& row) { return !std::isfinite(row.length.se); };
  if (std::any_of(ranking.lengths.begin(), ranking.lengths.end(), is_open)) {
    ranking.warnings.push_back({"open-limit", Severity::kNote,
                                "Some model-averaged lengths have no interval, because the data do not "
                                "determine one of the curves at that age. Rank fewer or simpler curves."});
  }
  return ranking;
}

}  // namespace annuli::curve
