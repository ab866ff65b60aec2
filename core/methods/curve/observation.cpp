#include "methods/curve/observation.hpp"

#include <algorithm>

namespace annuli::curve {
namespace {

// The covariance of all groups is one dense matrix, whose cost is the cube of its size.
constexpr std::size_t kMostGroupsWithDesign = 100;
constexpr std::size_t kMostShares = 300;

void check_groups(const Data& data) {
  if (data.groups.size() <= kMostGroupsWithDesign) return;
  throw Refusal("With clusters, weights, a subsample, selectivity, misread ages or two CVs there can be at most " +
                show(kMostGroupsWithDesign) + " groups, and here there are " + show(data.groups.size()) +
                ". Fit some at a time.");
}

// Measured fish that the gear cannot catch would otherwise join a bin that it can.
std::optional<Sample> without_uncaught(const Sample& sample, const Options& options) {
  if (!options.subsample || !options.selectivity || !sample.measured) return std::nullopt;
  Sample measured = *sample.measured;
  std::vector<double> counts = measured.values_or("count", 1);
  const std::vector<double>& lengths = measured.values("length");
  for (std::size_t row = 0; row < counts.size(); ++row) {
    if (std::isinf(options.selectivity->log_chance(lengths[row]))) counts[row] = 0;
  }
  measured.roles["count"].values = std::move(counts);
  Sample kept = sample;
  kept.measured = std::make_shared<Sample>(std::move(measured));
  return kept;
}

Readings readings_of(const AgeingError& error, std::vector<std::vector<int>> patterns, const Data& data) {
  std::vector<bool> is_fitted(patterns.size());
  for (const Group& group : data.groups) {
    for (const Record& record : group.records) is_fitted[record.pattern] = true;
  }
  Readings readings{.youngest = std::numeric_limits<int>::max(), .cv = error.cv};
  bool read_twice = false;
  bool disagree = false;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    std::vector<int>& pattern = patterns[i];
    if (!is_fitted[i]) pattern.clear();
    if (pattern.empty()) continue;
    readings.youngest = std::min(readings.youngest, pattern.front());
    readings.oldest = std::max(readings.oldest, pattern.back());
    read_twice |= pattern.size() > 1;
    disagree |= pattern.front() != pattern.back();
  }
  readings.patterns = std::move(patterns);
  if (!error.cv && !read_twice) {
    throw Refusal(
        "No fish has two readings, so the readers' error cannot be measured. Name a second reader's column in the "
        "option \"ageingError.readings\", or give the option \"ageingError.cv\".");
  }
  if (!error.cv && !disagree) readings.cv = kLeastReadingCv;
  if (readings.ages() * data.groups.size() > kMostShares) {
    throw Refusal("The option \"ageingError\" estimates a share for each age from " + show(readings.youngest) + " to " +
                  show(readings.oldest) + " in each group: " + show(readings.ages() * data.groups.size()) +
                  " in all, and the limit is " + show(kMostShares) +
                  ". Check the highest readings, or fit fewer groups at a time.");
  }
  return readings;
}

std::pair<double, double> checked_cv_ages(const Options& options, const Data& data) {
  const auto [young, old] = reference_ages(options, data);
  if (young < data.scales.oldest && old > data.scales.youngest) return {young, old};
  throw Refusal("The CV changes between the ages " + show(young) + " and " + show(old) +
                " of the option \"referenceAges\", but the fish are aged " + show(data.scales.youngest) + " to " +
                show(data.scales.oldest) + ". Choose ages among those of the fish.");
}

}  // namespace

void check_combinations(const Sample& sample, const Options& options) {
  const char* needs_fish = options.subsample      ? "subsample"
                           : options.selectivity  ? "selectivity"
                           : options.ageing_error ? "ageingError"
                                                  : nullptr;
  if (sample.has("sd") && needs_fish != nullptr) {
    throw Refusal(
        "The option \"" + std::string(needs_fish) +
        "\" needs the lengths of single fish, but these rows are means, with their standard deviations in \"" +
        sample.roles.at("sd").name + "\".");
  }
  if (sample.has("sd") && sample.has("weight")) {
    throw Refusal("The weights in \"" + sample.roles.at("weight").name +
                  "\" need the lengths of single fish, but these rows are means, with their standard deviations in \"" +
                  sample.roles.at("sd").name + "\".");
  }
  if (options.ageing_error && options.subsample && options.subsample->balance_ages) {
    throw Refusal(
        "The option \"subsample.balanceAges\" weights fish by the age that was read, which would bias the option "
        "\"ageingError\". Use one of the two.");
  }
}

void apply_sampling_design(const Sample& sample, const Options& options, Data& data) {
  const std::optional<Sample> catchable = without_uncaught(sample, options);
  data.sampling = std::make_shared<SamplingDesign>(catchable ? *catchable : sample, members_of(sample, options, data),
                                                   options.subsample);
  const std::vector<double> weights = data.sampling->weights();
  std::span<const double> left = weights;
  for (Group& group : data.groups) {
    group.weights.assign(left.begin(), left.begin() + std::ssize(group.records));
    left = left.subspan(group.records.size());
  }
  check_groups(data);
  if (!data.sampling->is_clustered()) return;
  const std::vector<double> clusters = aged_units(data, true);
  std::vector<std::string> single;
  for (std::size_t group = 0; group < clusters.size(); ++group) {
    if (clusters[group] < 2) single.push_back(data.groups[group].label);
  }
  if (single.empty()) return;
  throw Refusal("The aged fish" + (data.grouped ? " of " + listed(single) : "") + " all come from one cluster of \"" +
                sample.roles.at("cluster").name + "\", so there is no telling how clusters differ. " +
                (data.grouped ? "Leave out or merge such groups, or choose" : "Choose") +
                " a column with smaller clusters.");
}

std::shared_ptr<const Observation> observation_of(const Options& options, std::vector<std::vector<int>> patterns,
                                                  const Data& data) {
  if (!options.selectivity && !options.ageing_error && !options.cv_linear) return nullptr;
  check_groups(data);
  Observation observation{options.selectivity};
  for (const Group& group : data.groups) {
    for (std::size_t i = 0; options.selectivity && i < group.records.size(); ++i) {
      const Record& record = group.records[i];
      observation.log_chance_sum +=
          (group.weights.empty() ? record.count : group.weights[i]) * options.selectivity->log_chance(record.length);
    }
  }
  if (options.ageing_error) observation.readings = readings_of(*options.ageing_error, std::move(patterns), data);
  if (options.cv_linear) observation.cv_ages = checked_cv_ages(options, data);
  return std::make_shared<Observation>(std::move(observation));
}

std::vector<double> aged_units(const Data& data, bool by_group) {
  std::vector<std::uint32_t> classes;
  for (std::uint32_t group = 0; group < data.groups.size(); ++group) {
    classes.insert(classes.end(), data.groups[group].records.size(), by_group ? group : 0);
  }
  return data.sampling->units_by_class(classes, by_group ? data.groups.size() : 1);
}

}  // namespace annuli::curve
