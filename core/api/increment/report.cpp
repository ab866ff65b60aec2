#include "api/increment/report.hpp"

#include <numbers>
#include <set>

#include "api/increment/warnings.hpp"
#include "inference/ranking.hpp"
#include "methods/increment/francis.hpp"
#include "methods/increment/laslett.hpp"

namespace annuli::increment {
namespace {

constexpr int kDrawnPoints = 41;
constexpr std::size_t kMostFishRows = 5000;

Field group_field(const Tags& tags, std::optional<std::size_t> group) {
  return {"group", tags.grouped && group ? Cell(tags.groups[*group]) : Cell()};
}

Row statistics_of(const Analysis& analysis) {
  double pairs = 0;
  double aged = 0;
  Peak sum{};
  for (const Fit& fit : analysis.fits) {
    pairs += fit.cells.pair_count;
    aged += fit.cells.aged_count;
    sum.log_likelihood += fit.peak.log_likelihood;
    sum.parameters += fit.peak.parameters;
    sum.effective_parameters += fit.peak.effective_parameters;
  }
  std::set<std::uint32_t> fish;
  if (analysis.options.successive) {
    for (const TagPair& pair : analysis.tags.pairs) fish.insert(pair.fish);
  }
  const double repeats = analysis.options.successive ? analysis.tags.pairs.size() - fish.size() : 0;
  const Fit& first = analysis.fits[0];
  Row row{{"n", pairs - repeats + aged},  {"pairs", pairs},  {"aged", aged}, {"logLik", sum.log_likelihood},
          {"parameters", sum.parameters}, {"aic", sum.aic()}};
  if (analysis.options.model == ModelKind::kFrancis) row.push_back({"terms", terms_in_words(first.peak.terms)});
  if (analysis.options.model == ModelKind::kFabens) {
    const double rss = pairs * std::pow(first.peak.values.back(), 2);
    row = row + Row{{"rss", rss}, {"df", first.residual_df()}, {"sigma", std::sqrt(rss / first.residual_df())}};
  }
  if (analysis.tags.grouped) row.push_back({"groups", analysis.tags.groups.size()});
  if (!analysis.tags.clustered) return row;
  std::set<std::uint32_t> clusters;
  for (const TagPair& pair : analysis.tags.pairs) clusters.insert(pair.cluster);
  for (const AgedFish& one : analysis.tags.aged) clusters.insert(one.cluster);
  const bool jackknifed =
      std::all_of(analysis.fits.begin(), analysis.fits.end(), [](const Fit& fit) { return fit.jackknifed; });
  return row + Row{{"clusters", clusters.size()},
                   {"effectiveParameters", sum.effective_parameters},
                   {"variance", jackknifed ? "jackknife" : "linearised"}};
}

void add_estimates(const Analysis& analysis, Result& result) {
  Table& table = result.table("estimates");
  for (const Parameter& parameter : analysis.parameters)
    table.add(Row{{"name", parameter.reported.name}, group_field(analysis.tags, parameter.group)} +
              columns_of(parameter.estimate));
  for (const auto& [name, value] : analysis.options.fixed)
    table.add({{"name", name}, {"estimate", value}, {"fixed", true}});
}

void add_models(const Analysis& analysis, Result& result) {
  const auto score_of = [&](const Peak& peak) {
    return inference::Score{peak.aic(), peak.converged && peak.parameters < analysis.fits[0].cells.pair_count};
  };
  for (const auto [model, delta, weight] : inference::rank_models(analysis.models, score_of)) {
    const Peak& peak = analysis.models[model];
    result.table("models").add({{"terms", terms_in_words(peak.terms)},
                                {"parameters", peak.parameters},
                                {"logLik", peak.log_likelihood},
                                {"aic", peak.aic()},
                                {"delta", delta},
                                {"weight", weight},
                                {"chosen", peak.terms == analysis.fits[0].peak.terms}});
  }
}

void add_growth(const Analysis& analysis, std::size_t group, Result& result) {
  const auto [fit, own] = analysis.place_of(group);
  const auto add = [&, &fit = fit, own = own](const char* table, double length) {
    result.table(table).add(Row{group_field(analysis.tags, group), {"length", length}} +
                            columns_of(fit.estimate_of(increment_from(*fit.model, own, length, 1, fit.cells.scales))));
  };
  for (const double length : analysis.options.lengths) add("growthAtLength", length);
  const std::vector<double>& releases = fit.cells.pairs[own].release;
  for (const double length :
       evenly_spaced(releases.front(), releases.back(), releases.front() < releases.back() ? kDrawnPoints : 1))
    add("growthBands", length);
}

// It spans the fish that are drawn on it.
void add_curve(const Analysis& analysis, const Diagnostics& diagnostics, std::size_t group, Result& result) {
  const auto [fit, own] = analysis.place_of(group);
  const Scales& scales = fit.cells.scales;
  const bool has_ages = fit.cells.aged_count > 0;
  double first = has_ages ? fit.cells.aged[0].age.front() : 0;
  double last = has_ages ? fit.cells.aged[0].age.back() : scales.mean_liberty;
  for (std::size_t i = 0; i < diagnostics.pairs.size(); ++i) {
    const double start = diagnostics.pairs[i].curve_age;
    if (analysis.tags.pairs[i].group != group || !std::isfinite(start)) continue;
    if (has_ages) first = std::min(first, start);
    last = std::max(last, start + analysis.tags.pairs[i].liberty);
  }
  const auto add = [&, &fit = fit, own = own](const char* table, double age) {
    Estimate length = fit.estimate_of(has_ages ? length_at_age(*fit.model, curve_of(analysis.options), age, scales)
                                               : increment_from(*fit.model, own, scales.shortest, age, scales));
    for (double* value : {&length.value, &length.lower, &length.upper}) *value += has_ages ? 0 : scales.shortest;
    result.table(table).add(Row{group_field(analysis.tags, group), {"age", age}} + columns_of(length));
  };
  for (const double age : analysis.options.ages) {
    if (has_ages) add("lengthAtAge", age);
  }
  for (const double age : evenly_spaced(first, last, kDrawnPoints)) add("bands", age);
}

void add_season(const Analysis& analysis, Result& result) {
  constexpr int kWeeks = 52;
  const Fit& fit = analysis.fits[0];
  if (!fit.peak.terms[kSeason]) return;
  const std::span common = std::span(fit.peak.values).last(kCommonCount);
  for (const double time : evenly_spaced(0, 1, kWeeks + 1))
    result.table("season").add(
        {{"time", time}, {"rate", 1 + common[kAmplitude] * std::cos(2 * std::numbers::pi * (time - common[kPhase]))}});
}

void add_fish(const Analysis& analysis, const Diagnostics& diagnostics, Result& result) {
  const Tags& tags = analysis.tags;
  std::vector<bool> is_outlier(tags.pairs.size() + tags.aged.size());
  for (const inference::Outlier& outlier : diagnostics.outliers) is_outlier[outlier.index] = true;
  for (const std::size_t i : shown_of(diagnostics.pairs, kMostFishRows)) {
    const TagPair& pair = tags.pairs[i];
    const FittedPair& fitted = diagnostics.pairs[i];
    result.table("fish").add({{"line", pair.line},
                              group_field(tags, pair.group),
                              {"releaseLength", pair.release},
                              {"recaptureLength", pair.recapture},
                              {"timeAtLiberty", pair.liberty},
                              {"releaseDate", if_known(pair.date)},
                              {"count", pair.count},
                              {"increment", pair.increment()},
                              {"fitted", fitted.increment},
                              {"residual", fitted.residual},
                              {"outlier", static_cast<bool>(is_outlier[i])},
                              {"outlierProbability", if_known(fitted.outlier_probability)},
                              {"releaseAge", if_known(fitted.release_age)},
                              {"curveAge", fitted.curve_age}});
  }
  for (const std::size_t i : shown_of(diagnostics.aged, kMostFishRows)) {
    const AgedFish& fish = tags.aged[i];
    result.table("agedFish")
        .add({{"line", fish.line},
              group_field(tags, fish.group),
              {"age", fish.age},
              {"length", fish.length},
              {"count", fish.count},
              {"fitted", diagnostics.aged[i].length},
              {"residual", diagnostics.aged[i].residual},
              {"outlier", static_cast<bool>(is_outlier[tags.pairs.size() + i])}});
  }
}

}  // namespace

Result result_of(const Analysis& analysis, const Sample& sample) {
  const Diagnostics diagnostics = diagnose(analysis);
  const std::optional<GroupTest> test = analysis.test_groups();
  Result result{.statistics = statistics_of(analysis),
                .warnings = warnings_of(analysis, diagnostics, test, sample),
                .skipped = analysis.tags.skipped};
  for (const Fit& fit : analysis.fits) result.converged &= fit.peak.converged;
  add_estimates(analysis, result);
  add_models(analysis, result);
  if (test) result.table("tests").add({{"chiSquared", test->chi_squared}, {"df", test->df}, {"p", test->p}});
  for (std::size_t group = 0; group < analysis.tags.groups.size(); ++group) {
    add_growth(analysis, group, result);
    add_curve(analysis, diagnostics, group, result);
  }
  add_season(analysis, result);
  add_fish(analysis, diagnostics, result);
  return result;
}

}  // namespace annuli::increment
