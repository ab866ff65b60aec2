// The tables `modelAsymptotes`, `poorlyPredicted`, `poorlyPredictedLengths` and `firstLengthPaths`.
#include "methods/mixed/across_models.hpp"
#include "api/mixed/report.hpp"
#include "api/mixed/warnings.hpp"
#include "numerics/summaries.hpp"

namespace annuli::mixed {
namespace {

constexpr std::size_t kMostCapturesListed = 100;
constexpr std::size_t kMostPaths = 10;  // Each costs a fit for each curve.
constexpr int kPathAges = 25;

// From its first capture to its last; for a fish seen at one age, to the oldest age, or as far again for the oldest.
std::vector<double> path_ages(const Report& report, const Fish& fish) {
  const Tagged& tagged = report.tagged();
  const double first = report.age_of(fish.first);
  const double last = report.age_of(fish.first + fish.count - 1);
  const double beyond = std::max(tagged.units.user_age(tagged.oldest), first + tagged.units.time);
  return evenly_spaced(first, last > first ? last : beyond, kPathAges);
}

}  // namespace

void report_model_asymptotes(Report& report, const Study& study, const std::vector<Outcome>& outcomes) {
  const Groups groups = common_groups(report.problem(), study.group);
  const std::vector<std::size_t> listed = groups.largest(kMostCommonGroups);
  const std::size_t sets = outcomes.size() / report.options.curves.size();
  for (std::size_t model = 0; model < outcomes.size(); ++model) {
    for (std::size_t k = 0; k < listed.size(); ++k) {
      const std::string& label = groups.list[listed[k]].label;
      const auto& [estimate, supported] = outcomes[model].asymptotes[k];
      report.result.table("modelAsymptotes")
          .add({{"model", model + 1},
                {"group", label.empty() ? Cell() : label},
                {"curve", study.candidates[model].model.curve->name},
                {"predictorSet", model % sets + 1},
                {"Linf", estimate.value},
                {"lower", estimate.lower},
                {"upper", estimate.upper},
                {"supported", supported}});
    }
  }
}

void report_poorly_predicted(Report& report, const std::vector<Outcome>& outcomes) {
  for (const auto& [models, worst] : poorly_predicted(outcomes)) {
    const Row who{{"id", report.tag_of(worst.fish)}, {"group", report.group_cell(report.groups.of_fish[worst.fish])}};
    report.result.table("poorlyPredicted")
        .add(who + Row{{"models", models},
                       {"age", report.age_of(worst.capture)},
                       {"observed", report.length_of(worst.capture)},
                       {"predicted", worst.predicted},
                       {"error", worst.observed - worst.predicted}});
    const Fish& fish = report.tagged().fish[worst.fish];
    for (const std::size_t k : annuli::thinned(fish.count, kMostCapturesListed)) {
      report.result.table("poorlyPredictedLengths")
          .add(who + Row{{"age", report.age_of(fish.first + k)}, {"length", report.length_of(fish.first + k)}});
    }
  }
}

void report_paths(Report& report, const Solution& solution, const std::vector<std::size_t>& named) {
  const std::string& curve = solution.problem->model.curve->name;
  Names failed;
  for (const std::size_t fish : std::span(named).first(std::min(named.size(), kMostPaths))) {
    const std::vector<double> ages = path_ages(report, report.tagged().fish[fish]);
    const std::vector<PredictedLength> path = path_from_first_length(solution, fish, ages, report.options.level);
    if (path.empty()) failed.push_back(report.tag_of(fish));
    for (std::size_t k = 0; k < path.size(); ++k) {
      report.result.table("firstLengthPaths")
          .add({{"id", report.tag_of(fish)},
                {"curve", curve},
                {"age", ages[k]},
                {"length", path[k].length.value},
                {"measuredLower", path[k].measured_lower},
                {"measuredUpper", path[k].measured_upper}});
    }
  }
  warn_of_missing_paths(report, curve, failed);
}

}  // namespace annuli::mixed
