#include <algorithm>

#include "api/curve/report.hpp"

#include "api/curve/report/assessment.hpp"
#include "api/curve/report/fields.hpp"
#include "api/curve/report/sampling.hpp"
#include "api/curve/report/sampling_warnings.hpp"
#include "api/curve/report/scatter.hpp"
#include "api/curve/report/weights.hpp"
#include "api/curve/warnings.hpp"
#include "api/outliers.hpp"
#include "inference/ranking.hpp"

namespace annuli::curve {
namespace {

constexpr std::size_t kMostReplicateRows = 2000;

std::string differing(const Model& model) {
  std::string names;
  for (const std::string& name : model.design.names_of(model.per_group)) names += (names.empty() ? "" : ", ") + name;
  if (model.own_sigmas) names += names.empty() ? "sigma" : ", sigma";
  return names.empty() ? "none" : names;
}

Row columns_of(const Goodness& goodness) {
  return {{"parameters", goodness.parameters},
          {"effectiveParameters",
           goodness.effective_parameters == goodness.parameters ? Cell() : Cell(goodness.effective_parameters)},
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
                   {"critical", critical_value(analysis.fit, analysis.options.level, interval_df(analysis.fit))},
                   {"outliers", analysis.diagnostics.outliers.size()}};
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
      estimates.add(which + columns + Row{{"designEffect", if_known(target.design_effect)}});
      for (const auto& [value, statistic] : target.profile.trace) {
        result.table("profiles").add(which + Row{{"value", value}, {"statistic", statistic}});
      }
    } else if (target.use == Target::kPrediction) {
      const bool of_length = quantity.kind == Quantity::kLengthAtAge;
      result.table(of_length ? "lengthAtAge" : "ageAtLength")
          .add(Row{group, {of_length ? "age" : "length", quantity.at}} + columns);
    } else if (target.use == Target::kBand) {
      Row row = Row{group, {"age", quantity.at}} + columns +
                Row{{"predictionLower", target.prediction_lower}, {"predictionUpper", target.prediction_upper}};
      if (const auto caught = analysis.scatter.caught(quantity.group, target.value))
        row = row + Row{{"caughtMean", caught->mean_length}, {"caughtShare", caught->share}};
      result.table("bands").add(row);
    }
  }
  for (const auto& [name, value] : analysis.options.fixed)
    estimates.add({{"name", name}, {"estimate", value}, {"fixed", true}});
}

// The table `estimates`, laid out wide. What is common to the groups stands in every row.
void add_row_for_each_group(const Analysis& analysis, Result& result) {
  const Table& estimates = result.table("estimates");
  for (const Group& group : analysis.data.groups) {
    Row row{{"group", group.label},
            {"n", group.fish},
            {"youngest", group.records.front().age},
            {"oldest", group.records.back().age}};
    for (std::size_t i = 0; i < estimates.size(); ++i) {
      if (const Cell own = estimates.at(i, "group"); own.kind != Cell::kAbsent && own.text != group.label) continue;
      const std::string name = estimates.at(i, "name").text;
      for (const auto& [field, suffix] :
           {std::pair("estimate", ""), {"se", "Se"}, {"lower", "Lower"}, {"upper", "Upper"}})
        row.push_back({name + suffix, estimates.at(i, field)});
    }
    result.table("groupEstimates").add(row);
  }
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
                               {"designEffect", if_known(test.design_effect)},
                               {"madeCommon", test.made_common}});
  }
  const auto aicc_of = [&](const Fit& fit) { return goodness_of(fit, analysis.data).aicc; };
  for (const auto [model, delta, weight] : inference::rank_models(comparison.subsets, aicc_of)) {
    const Fit& fit = comparison.subsets[model];
    result.table("models").add(
        Row{{"byGroup", differing(fit.model)}} + columns_of(goodness_of(fit, analysis.data)) +
        Row{{"delta", delta}, {"weight", weight}, {"chosen", fit.model.per_group == analysis.fit.model.per_group}});
  }
}

void add_ranking(const Analysis& analysis, Result& result) {
  const Ranking& ranking = analysis.ranking;
  const Data& data = analysis.data;
  for (const RankedCurve& curve : ranking.curves) {
    result.table("curves").add(Row{{"curve", curve.name}} + columns_of(curve.goodness) +
                               Row{{"delta", curve.delta}, {"weight", curve.weight}});
    for (std::size_t group = 0; group < data.groups.size(); ++group) {
      const GroupCurve line = curve.fit.curve(group);
      for (const double age : analysis.drawing_ages(group, curve.fit.model.design.curve.family.seasonal)) {
        result.table("curveLines")
            .add({{"curve", curve.name}, group_field(data, group), {"age", age}, {"length", line.length(age).value}});
      }
    }
  }
  for (const auto& [group, age, length] : ranking.lengths) {
    result.table("averagedLengthAtAge").add(Row{group_field(data, group), {"age", age}} + annuli::columns_of(length));
  }
}

void add_replicates(const Analysis& analysis, Result& result) {
  const Model& model = analysis.fit.model;
  const std::size_t groups = model.per_group.any() ? model.parts.size() : 1;
  for (std::size_t replicate = 0; replicate < std::min(analysis.bootstrap.size(), kMostReplicateRows / groups);
       ++replicate) {
    for (std::size_t group = 0; group < groups; ++group) {
      Row row{{"replicate", replicate + 1}, group_field(analysis.data, group, model.per_group.none())};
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

FishPoint point_of(const inference::Outlier& outlier, const Analysis& analysis) {
  const Sample& sample = analysis.sample;
  const std::vector<Group>& groups = analysis.data.groups;
  const auto has_it = [code = sample.value_or("group", outlier.index, 0)](const Group& group) {
    return group.code == code;
  };
  const std::size_t group = std::find_if(groups.begin(), groups.end(), has_it) - groups.begin();
  const double age = sample.values("age")[outlier.index];
  return {group,
          age,
          sample.values("length")[outlier.index],
          sample.value_or("count", outlier.index, 1),
          analysis.fit.curve(group).length(age).value,
          outlier.residual};
}

void add_diagnostics(const Analysis& analysis, Result& result) {
  const Diagnostics& diagnostics = analysis.diagnostics;
  for (const FishPoint& fish : diagnostics.fish) result.table("fish").add(columns_of(fish, analysis.data));
  Table& quantiles = result.table("quantiles");
  for (const auto& [expected, residual] : diagnostics.quantiles)
    quantiles.add({{"expected", expected}, {"residual", residual}});
  report_outliers(result, analysis.sample, diagnostics.outliers, [&](const inference::Outlier& outlier) {
    return columns_of(point_of(outlier, analysis), analysis.data);
  });
}

}  // namespace

Result result_of(const Analysis& analysis) {
  Result result{
      .converged = analysis.fit.optimum.converged, .warnings = warnings_of(analysis), .skipped = analysis.data.skipped};
  add_statistics(analysis, result.statistics);
  add_targets(analysis, result);
  report_scatter(analysis, result);
  if (analysis.data.grouped) add_row_for_each_group(analysis, result);
  if (analysis.comparison) add_comparison(analysis, *analysis.comparison, result);
  add_ranking(analysis, result);
  add_replicates(analysis, result);
  add_diagnostics(analysis, result);
  report_sampling(analysis, result);
  warn_of_sampling(analysis, result.warnings);
  if (!analysis.length_weight.empty()) report_weights(analysis, result);
  if (analysis.options.assessment) report_assessment(analysis, result);
  return result;
}

}  // namespace annuli::curve
