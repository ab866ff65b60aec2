#include <algorithm>

#include "api/curve/curve.hpp"
#include "methods/curve/analysis.hpp"
#include "numerics/summaries.hpp"

namespace annuli::curve {
namespace {

constexpr std::size_t kMostCloudRows = 2000;

Field group_field(const Data& data, std::size_t group, bool is_common = false) {
  return {"group", data.grouped && !is_common ? Cell(data.groups[group].label) : Cell()};
}

std::string differing(const Model& model) {
  std::string names;
  for (const std::string& name : model.design.names_of(model.own)) names += (names.empty() ? "" : ", ") + name;
  return names.empty() ? "none" : names;
}

Row columns_of(const Goodness& goodness) {
  return {{"parameters", goodness.parameters},
          {"rss", goodness.rss},
          {"logLik", goodness.log_likelihood},
          {"aicc", goodness.aicc}};
}

Row columns_of(const FishPoint& fish, const Data& data) {
  return {group_field(data, fish.group), {"age", fish.age},       {"length", fish.length},
          {"count", fish.count},         {"fitted", fish.fitted}, {"residual", fish.residual}};
}

void add_statistics(const Analysis& analysis, Row& statistics) {
  const Goodness& goodness = analysis.goodness;
  statistics = Row{{"n", analysis.data.fish}, {"df", analysis.fit.df()}, {"sigma", goodness.sigma}} +
               columns_of(goodness) +
               Row{{"aic", goodness.aic},
                   {"critical", critical_value(analysis.fit, analysis.options.level)},
                   {"outliers", analysis.diagnostics.outlier_count}};
  if (analysis.data.grouped) {
    statistics = statistics + Row{{"groups", analysis.data.groups.size()}, {"byGroup", differing(analysis.fit.model)}};
  }
  if (analysis.options.interval != Interval::kBootstrap) return;
  statistics = statistics + Row{{"replicates", analysis.options.replicates},
                                {"replicatesFailed", analysis.options.replicates - analysis.bootstrap.size()},
                                {"replicatesNoAsymptote", analysis.replicates_without_asymptote}};
}

void add_targets(const Analysis& analysis, Result& result) {
  Table& estimates = result.table("estimates");
  for (const Target& target : analysis.targets) {
    const Quantity& quantity = target.quantity;
    const Field group = group_field(analysis.data, quantity.group, target.is_common);
    const Row columns = annuli::columns_of(target.estimate);
    if (target.use == Target::kParameter) {
      const Row which{{"name", analysis.fit.model.design.curve.parameters[quantity.slot].name}, group};
      estimates.add(which + columns);
      for (const auto& [value, statistic] : target.trace) {
        result.table("profiles").add(which + Row{{"value", value}, {"statistic", statistic}});
      }
    } else if (target.use == Target::kPrediction) {
      const bool of_length = quantity.kind == Quantity::kLengthAtAge;
      result.table(of_length ? "lengthAtAge" : "ageAtLength")
          .add(Row{group, {of_length ? "age" : "length", quantity.at}} + columns);
    } else if (target.use == Target::kBand) {
      result.table("bands").add(
          Row{group, {"age", quantity.at}} + columns +
          Row{{"predictionLower", target.prediction_lower}, {"predictionUpper", target.prediction_upper}});
    }
  }
  for (const auto& [name, value] : analysis.options.fixed)
    estimates.add({{"name", name}, {"estimate", value}, {"fixed", true}});
}

void add_comparison(const Analysis& analysis, const GroupComparison& comparison, Result& result) {
  for (const GroupTest& test : comparison.tests) {
    result.table("tests").add({{"step", test.step},
                               {"parameter", test.parameter},
                               {"F", if_known(test.f)},
                               {"df1", test.df1},
                               {"df2", test.df2},
                               {"p", test.p},
                               {"chiSquared", test.chi_squared},
                               {"pLikelihoodRatio", test.likelihood_ratio_p},
                               {"madeCommon", test.made_common}});
  }
  std::vector<std::pair<Goodness, const Fit*>> subsets;
  for (const Fit& fit : comparison.subsets) subsets.emplace_back(goodness_of(fit, analysis.data), &fit);
  const auto rank = [](const auto& subset) { return std::isnan(subset.first.aicc) ? INFINITY : subset.first.aicc; };
  std::stable_sort(subsets.begin(), subsets.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  std::vector<double> criteria(subsets.size());
  std::transform(subsets.begin(), subsets.end(), criteria.begin(), rank);
  const std::vector<double> weights = akaike_weights(criteria);
  for (std::size_t i = 0; i < subsets.size(); ++i) {
    const auto& [goodness, fit] = subsets[i];
    result.table("models").add(Row{{"byGroup", differing(fit->model)}} + columns_of(goodness) +
                               Row{{"delta", criteria[i] - criteria[0]},
                                   {"weight", std::isfinite(criteria[i]) ? weights[i] : kNone},
                                   {"chosen", fit->model.own == analysis.fit.model.own}});
  }
}

void add_ranking(const Ranking& ranking, const Data& data, Result& result) {
  for (const RankedCurve& curve : ranking.curves) {
    const double delta = curve.goodness.aicc - ranking.curves[0].goodness.aicc;
    result.table("curves").add(Row{{"curve", curve.name}} + columns_of(curve.goodness) +
                               Row{{"delta", delta}, {"weight", curve.weight}});
    for (std::size_t group = 0; group < data.groups.size(); ++group) {
      const GroupCurve line = curve.fit.curve(group);
      for (const double age : drawing_ages(data, group, curve.fit.model.design.curve.family.seasonal)) {
        result.table("curveLines")
            .add({{"curve", curve.name}, group_field(data, group), {"age", age}, {"length", line.length(age).a}});
      }
    }
  }
  for (const auto& [group, age, length] : ranking.lengths) {
    result.table("averagedLengthAtAge").add(Row{group_field(data, group), {"age", age}} + annuli::columns_of(length));
  }
}

void add_cloud(const Analysis& analysis, Result& result) {
  const Model& model = analysis.fit.model;
  const std::size_t groups = model.own.any() ? model.parts.size() : 1;
  for (std::size_t replicate = 0; replicate < std::min(analysis.bootstrap.size(), kMostCloudRows / groups);
       ++replicate) {
    for (std::size_t group = 0; group < groups; ++group) {
      Row row{{"replicate", replicate + 1}, group_field(analysis.data, group, model.own.none())};
      for (int slot = 0; slot < model.design.size(); ++slot) {
        if (model.design.fixed[slot]) continue;
        const double value =
            value_of({Quantity::kParameter, group, 0, slot}, model, analysis.bootstrap[replicate][group]);
        row.push_back({model.design.curve.parameters[slot].name, value});
      }
      result.table("bootstrap").add(row);
    }
  }
}

void add_diagnostics(const Diagnostics& diagnostics, const Data& data, Result& result) {
  for (const FishPoint& fish : diagnostics.fish) result.table("fish").add(columns_of(fish, data));
  for (const auto& [expected, residual] : diagnostics.quantiles) {
    result.table("quantiles").add({{"expected", expected}, {"residual", residual}});
  }
  for (const auto& [line, fish] : diagnostics.outliers)
    result.table("outliers").add(Row{{"line", line}} + columns_of(fish, data));
}

}  // namespace

Result result_of(const Analysis& analysis) {
  Result result{
      .converged = analysis.fit.optimum.converged, .warnings = warnings_of(analysis), .skipped = analysis.data.skipped};
  add_statistics(analysis, result.statistics);
  add_targets(analysis, result);
  if (analysis.comparison) add_comparison(analysis, *analysis.comparison, result);
  add_ranking(analysis.ranking, analysis.data, result);
  add_cloud(analysis, result);
  add_diagnostics(analysis.diagnostics, analysis.data, result);
  return result;
}

}  // namespace annuli::curve
