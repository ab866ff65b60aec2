// The tables of each group: `groups`, `bands`, `ranks`, `asymptotes` and `fittedCorrelations`.
#include "methods/mixed/population.hpp"
#include "api/mixed/report.hpp"
#include "api/mixed/warnings.hpp"
#include "methods/mixed/individuals.hpp"
#include "methods/mixed/round_step.hpp"
#include "numerics/summaries.hpp"

namespace annuli::mixed {
namespace {

constexpr int kBandAges = 25;
constexpr std::size_t kRankAges = 12;

std::vector<Eigen::Vector3d> typicals_of(const Report& report, const Group& group) {
  std::vector<Eigen::Vector3d> typicals;
  for (const std::size_t fish : annuli::thinned(group.patterns.size(), Population::kMembers)) {
    typicals.push_back(typical(report.problem().design->row(group.patterns[fish]), report.solution.unknowns));
  }
  return typicals;
}

void report_band(Report& report, std::size_t index, const Population& population) {
  const Group& group = report.groups.list[index];
  const Units& units = report.tagged().units;
  const Predictor predictor(report.solution, report.critical_value);
  const Individual centre = predictor.typical_individual(group.row);
  const bool one_age = group.youngest == group.oldest;
  for (const double age :
       one_age ? std::vector{group.oldest} : evenly_spaced(group.youngest, group.oldest, kBandAges)) {
    const Estimate length = predictor.length(centre, age).length;
    const auto [low, high] = population.middle_lengths(age);
    report.result.table("bands").add({{"group", report.group_cell(index)},
                                      {"age", units.user_age(age)},
                                      {"length", length.value},
                                      {"lower", length.lower},
                                      {"upper", length.upper},
                                      {"fishLower", low * units.length},
                                      {"fishUpper", high * units.length}});
  }
}

// Round ages across the group's range, in the user's units.
std::vector<double> rank_ages(const Units& units, const Group& group) {
  // Of a step, so that rounding error does not drop an age at either end.
  constexpr double kSlack = 1e-6;
  const double from = units.user_age(group.youngest);
  const double to = units.user_age(group.oldest);
  if (!(to > from)) return {};
  const double step = round_step((to - from) / kRankAges);
  const double first = std::ceil(from / step - kSlack);
  std::vector<double> ages;
  for (std::size_t k = 0; k <= kRankAges && (first + k) * step <= to + kSlack * step; ++k)
    ages.push_back((first + k) * step);
  return ages;
}

void report_ranks(Report& report, std::size_t index, const Population& population) {
  const std::vector<double> ages = rank_ages(report.tagged().units, report.groups.list[index]);
  std::vector<double> scaled = ages;
  for (double& age : scaled) age = report.tagged().units.scaled_age(age);
  for (const RankPersistence& persistence : population.rank_persistence(scaled)) {
    if (std::isnan(persistence.correlation)) continue;
    report.result.table("ranks").add({{"group", report.group_cell(index)},
                                      {"age", ages[persistence.earlier]},
                                      {"laterAge", ages[persistence.later]},
                                      {"rankCorrelation", persistence.correlation},
                                      {"stillLarge", persistence.still_large}});
  }
}

void report_fitted_effects(Report& report, const std::vector<std::size_t>& drawn) {
  const Histogram histogram = asymptote_histogram(report.solution, report.groups);
  const auto pairs = fitted_pairs(report.solution, report.groups);
  for (const std::size_t group : drawn) {
    for (std::size_t bin = 0; bin < histogram.counts[group].size(); ++bin) {
      if (histogram.counts[group][bin] == 0) continue;
      report.result.table("asymptotes")
          .add({{"group", report.group_cell(group)},
                {"from", histogram.from + bin * histogram.width},
                {"to", histogram.from + (bin + 1) * histogram.width},
                {"fish", histogram.counts[group][bin]}});
    }
    for (int k = 0; k < 3; ++k) {
      const Pair pair = kPairs[3 + k];
      const double correlation = pairs[group][k].correlation();
      const auto& random = report.problem().model.random;
      if (std::isnan(correlation) || !random[pair.row] || !random[pair.column]) continue;
      report.result.table("fittedCorrelations")
          .add({{"name", correlation_name(report.curve(), pair)},
                {"group", report.group_cell(group)},
                {"correlation", correlation},
                {"note", "of fitted effects: mostly shrinkage, not biology"}});
    }
  }
}

}  // namespace

void report_population(Report& report) {
  const std::vector<Group>& groups = report.groups.list;
  for (const std::size_t index : report.groups.largest(kMostGroups)) {
    const Group& group = groups[index];
    const Row sizes = report.of_stocks() ? Row{{"stocks", group.fish}, {"fish", group.lengths}}
                                         : Row{{"fish", group.fish}, {"recaptured", group.recaptured}};
    report.result.table("groups").add(Row{{"group", report.group_cell(index)}} + sizes +
                                      Row{{"lengths", group.lengths}});
  }
  const std::vector<std::size_t> drawn = report.groups.largest(kMostDrawnGroups);
  const Spread spread = spread_of(report.problem(), report.solution.unknowns);
  for (const std::size_t index : drawn) {
    const Population population(report.solution.curve(), spread, typicals_of(report, groups[index]));
    report_band(report, index, population);
    if (!report.of_stocks()) report_ranks(report, index, population);
  }
  if (!report.of_stocks()) report_fitted_effects(report, drawn);
  warn_of_unlisted_groups(report);
}

}  // namespace annuli::mixed
