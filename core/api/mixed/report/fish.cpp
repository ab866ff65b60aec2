// The tables of single fish: `fish`, `lengths`, `tagCurves`, `predictions` and `unusualFish`.
#include <set>

#include "api/mixed/report.hpp"
#include "api/mixed/warnings.hpp"
#include "methods/mixed/estimates.hpp"
#include "methods/mixed/individuals.hpp"
#include "methods/mixed/round_step.hpp"
#include "numerics/summaries.hpp"

namespace annuli::mixed {
namespace {

constexpr int kCurveAges = 41;
constexpr std::size_t kMostUnusual = 50;
constexpr std::size_t kMostPredictions = 2'000'000;

// Those that the spec names; without any, the one seen most often, as an example.
std::vector<std::size_t> named_fish(Report& report) {
  if (report.options.tags.empty()) return {report.tagged().fish.size() - 1};
  std::set<std::string> missing(report.options.tags.begin(), report.options.tags.end());
  std::vector<std::size_t> found;
  for (std::size_t fish = 0; fish < report.tagged().fish.size(); ++fish) {
    if (missing.erase(report.tag_of(fish)) > 0) found.push_back(fish);
  }
  warn_of_missing_tags(report, {missing.begin(), missing.end()});
  return found;
}

// In the order of their tags.
std::vector<std::size_t> listed_fish(Report& report, const std::vector<std::size_t>& named) {
  const std::vector<Fish>& all = report.tagged().fish;
  const std::size_t most =
      std::min(report.options.listed_fish, kMostPredictions / std::max<std::size_t>(report.options.ages.size(), 1));
  std::vector<std::size_t> listed = annuli::thinned(all.size(), most);
  if (listed.size() < all.size() && most > 0) warn_of_unlisted_fish(report, listed.size());
  listed.insert(listed.end(), named.begin(), named.end());
  std::sort(listed.begin(), listed.end(), [&](std::size_t a, std::size_t b) { return all[a].tag < all[b].tag; });
  listed.erase(std::unique(listed.begin(), listed.end()), listed.end());
  return listed;
}

Row prediction_row(const Report& report, std::size_t fish, double age, const PredictedLength& predicted) {
  return {{"id", report.tag_of(fish)},
          {"group", report.group_cell(report.groups.of_fish[fish])},
          {"age", age},
          {"length", predicted.length.value},
          {"se", predicted.length.se},
          {"lower", predicted.length.lower},
          {"upper", predicted.length.upper},
          {"measuredLower", predicted.measured_lower},
          {"measuredUpper", predicted.measured_upper}};
}

// From the youngest age in the data to the oldest, and some way past a fish that is itself the oldest.
void report_curve(Report& report, Predictor& predictor, std::size_t index) {
  const Tagged& tagged = report.tagged();
  const Individual individual = predictor.individual(index);
  const Fish& fish = tagged.fish[index];
  const double last = report.age_of(fish.first + fish.count - 1);
  const double from = tagged.units.user_age(tagged.youngest);
  const double oldest = tagged.units.user_age(tagged.oldest);
  const double to = std::max(oldest, last + round_step(0.1 * (oldest - from)));
  std::vector<double> ages = evenly_spaced(from, to, kCurveAges);
  // The past and the future meet at the last capture.
  *std::min_element(ages.begin(), ages.end(),
                    [&](double a, double b) { return std::abs(a - last) < std::abs(b - last); }) = last;
  for (const double age : ages) {
    const PredictedLength predicted = predictor.length(individual, tagged.units.scaled_age(age));
    report.result.table("tagCurves").add(prediction_row(report, index, age, predicted) + Row{{"future", age > last}});
  }
}

void report_unusual(Report& report) {
  std::vector<std::string> tags;
  for (const auto [index, score] : unusual_fish(report.solution)) {
    tags.push_back(report.tag_of(index));
    if (tags.size() > kMostUnusual) continue;
    const Fish& fish = report.tagged().fish[index];
    for (std::uint32_t capture = fish.first; capture < fish.first + fish.count; ++capture) {
      const double fitted =
          length_at(report.solution.curve(), report.solution.mode(index), report.tagged().captures[capture].age);
      report.result.table("unusualFish")
          .add({{"id", tags.back()},
                {"line", report.sample.lines[report.tagged().rows[capture]]},
                {"age", report.age_of(capture)},
                {"length", report.length_of(capture)},
                {"fitted", fitted * report.tagged().units.length}});
    }
  }
  warn_of_unusual_fish(report, tags);
}

}  // namespace

std::vector<std::size_t> report_fish(Report& report) {
  report_unusual(report);
  const Tagged& tagged = report.tagged();
  const Options& options = report.options;
  Predictor predictor(report.solution, report.critical_value);
  std::vector<std::size_t> named = named_fish(report);
  Table& fish_table = report.result.table("fish");
  Table& lengths = report.result.table("lengths");
  const ShapedCurve curve = report.solution.curve();
  const std::string location = parameter_name(report.curve(), kLocation);
  // The rows are made once and refilled, for they may be written a million times.
  Row fish_row{{"id"}, {"group"}, {"captures"}, {"Linf"}, {"LinfSe"}, {"K"}, {"KSe"}, {location}, {location + "Se"}};
  Row length_row{{"id"}, {"group"}, {"line"}, {"age"}, {"length"}, {"fitted"}};
  for (const std::size_t index : listed_fish(report, named)) {
    const Fish& fish = tagged.fish[index];
    const Individual individual = predictor.individual(index);
    length_row[0].cell = fish_row[0].cell = report.tag_of(index);
    length_row[1].cell = fish_row[1].cell = report.group_cell(report.groups.of_fish[index]);
    fish_row[2].cell = fish.count;
    for (int k = 0; k < 3; ++k) {
      const double se = std::sqrt(individual.covariance(k, k));
      const Estimate estimate = natural_estimate(tagged.units, k, individual.parameters[k], se, report.critical_value);
      fish_row[3 + 2 * k].cell = estimate.value;
      fish_row[4 + 2 * k].cell = estimate.se;
    }
    fish_table.add(fish_row);
    for (std::uint32_t capture = fish.first; capture < fish.first + fish.count; ++capture) {
      length_row[2].cell = report.sample.lines[tagged.rows[capture]];
      length_row[3].cell = report.age_of(capture);
      length_row[4].cell = report.length_of(capture);
      length_row[5].cell = tagged.units.length * length_at(curve, individual.parameters, tagged.captures[capture].age);
      lengths.add(length_row);
    }
    if (!options.tags.empty() && !std::binary_search(named.begin(), named.end(), index)) continue;
    for (const double age : options.ages) {
      const PredictedLength predicted = predictor.length(individual, tagged.units.scaled_age(age));
      report.result.table("predictions").add(prediction_row(report, index, age, predicted));
    }
  }
  for (const std::size_t index : named) report_curve(report, predictor, index);
  return named;
}

}  // namespace annuli::mixed
