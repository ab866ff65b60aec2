#include "api/noticing.hpp"

#include <cctype>
#include <cmath>
#include <map>

#include "data/moments.hpp"
#include "data/sampling_design.hpp"

namespace annuli {
namespace {

// Any design rules out a bootstrap of residuals, so that option goes back to its default.
Remedy remedy_of(std::string action, const std::string& key, Remedy::Setting value, bool is_taken) {
  if (!is_taken) return {"Fit a curve, and " + action, {{"method", std::string("curve")}, {key, std::move(value)}}};
  action[0] = static_cast<char>(std::toupper(action[0]));
  return {action, {{key, std::move(value)}, {"resample", {}}}};
}

// The largest change in the mean length of an age that has enough fish to show it.
std::string effect_of_raising(const Sample& sample, double width) {
  constexpr double kFewestFish = 10;
  const std::vector<double>& ages = sample.values("age");
  const std::vector<double>& lengths = sample.values("length");
  const std::vector<double> counts = sample.values_or("count", 1);
  CellMembers rows{{}, std::vector<std::uint32_t>(sample.size())};
  for (std::uint32_t row = 0; row < sample.size(); ++row) rows.members.push_back({row, row, counts[row]});
  const std::vector<double> weights = SamplingDesign(sample, rows, Subsample{width}).weights();
  std::map<double, std::pair<Moments, Moments>> by_age;
  for (std::size_t row = 0; row < sample.size(); ++row) {
    auto& [plain, raised] = by_age[std::floor(ages[row])];
    plain.add(lengths[row], counts[row]);
    raised.add(lengths[row], weights[row]);
  }
  std::string effect;
  double largest = 0;
  for (const auto& [age, means] : by_age) {
    const double change = std::abs(means.second.mean / means.first.mean - 1);
    if (means.first.weight < kFewestFish || !(change > largest)) continue;
    largest = change;
    effect = "Raised to all measured fish, the mean length at age " + show(age) + " goes from " +
             show(means.first.mean) + " to " + show(means.second.mean) + ". ";
  }
  return effect;
}

// For the mean of each fish's distance from the mean of its year and whole age, in standard deviations.
Influences residuals_at_age(const Sample& sample, const std::vector<double>& counts) {
  const std::vector<double>& ages = sample.values("age");
  const std::vector<double>& lengths = sample.values("length");
  const std::vector<double> years = sample.values_or("year", 0);
  std::map<std::pair<double, double>, Moments> cells;
  std::vector<const Moments*> cell_of(sample.size());
  for (std::size_t row = 0; row < sample.size(); ++row) {
    Moments& cell = cells[{years[row], std::floor(ages[row])}];
    cell.add(lengths[row], counts[row]);
    cell_of[row] = &cell;
  }
  Influences influences{std::vector<double>(sample.size(), 1), std::vector<double>(sample.size())};
  for (std::size_t row = 0; row < sample.size(); ++row) {
    influences.residuals[row] =
        (lengths[row] - cell_of[row]->mean) / std::sqrt(cell_of[row]->squares / cell_of[row]->weight);
  }
  return influences;
}

}  // namespace

Warning looks_stratified(const Stratification& found, const std::string& effect, Severity severity, bool is_taken) {
  const std::string sign = found.from_catch
                               ? "This survey aged a few fish of each length, and its length records count " +
                                     show(std::round(found.unaged)) + " in the catch. "
                               : "The aged fish differ in length from the " + show(found.unaged) +
                                     " that were only measured, as when a few of each length bin are aged. ";
  return {"looks-stratified", severity, sign + "Rare lengths then count too much, which bends the curve. " + effect,
          remedy_of("raise the ages to all measured fish, in bins of " + show(found.width), "subsample.width",
                    found.width, is_taken)};
}

Warning looks_clustered(const Column& suspect, const std::string& effect, bool is_taken) {
  return {"looks-clustered", Severity::kCaution,
          "Fish with the same \"" + suspect.name +
              "\" are alike, as those of one haul are, so they say less than their number suggests. " + effect,
          remedy_of("treat " + suspect.name + " as the cluster", "columns.cluster", suspect.name, is_taken)};
}

Warning looks_truncated(const Truncation& found, const std::string& effect, bool is_taken) {
  std::vector<std::string> ages;
  ages.reserve(found.ages.size());
  for (const double age : found.ages) ages.push_back(show(age));
  const std::string limit = std::string(found.is_minimum ? "minimum" : "maximum") + " length of " + show(found.length);
  return {"looks-truncated", Severity::kCaution,
          "Lengths stop sharply at " + show(found.length) + " at ages " + listed(ages) +
              ", as under a size limit. Only the " + (found.is_minimum ? "longer" : "shorter") +
              " fish of those ages are then in the sample. " + effect,
          remedy_of("allow for a " + limit, found.is_minimum ? "selectivity.minLength" : "selectivity.maxLength",
                    found.length, is_taken)};
}

void notice_design(Warnings& warnings, const Sample& sample, const Noticing& noticing) {
  if (const auto found = noticing.has_subsample ? std::nullopt : notice_stratification(sample)) {
    warnings.push_back(looks_stratified(*found, effect_of_raising(sample, found->width) + noticing.if_stratified,
                                        Severity::kCaution, noticing.takes_design));
  }
  if (!sample.suspects.empty()) {
    const std::vector<double> counts = sample.values_or("count", 1);
    const Influences influences = residuals_at_age(sample, counts);
    for (const Column& suspect : sample.suspects) {
      const double widening = widening_by(suspect, counts, influences, sample.suspects.size());
      if (widening < kNoticeableWidening) continue;
      warnings.push_back(looks_clustered(suspect,
                                         "Allowing for that makes the interval of the general level of length at age " +
                                             show(widening, 2) + " times as wide. " + noticing.if_clustered,
                                         noticing.takes_design));
      break;
    }
  }
  if (const auto found = notice_truncation(sample))
    warnings.push_back(looks_truncated(*found, noticing.if_truncated, false));
}

}  // namespace annuli
