#include "methods/curve/cells.hpp"

#include <algorithm>
#include <cmath>

#include "methods/curve/design.hpp"
#include "methods/curve/observation.hpp"
#include "methods/curve/rows.hpp"

namespace annuli::curve {
namespace {

constexpr std::size_t kMostGroups = 500;

std::vector<Group> groups_of(const Sample& sample, const Rows& rows, Errors errors, std::vector<SkippedRows>& skipped) {
  const auto labels = sample.has("group") ? sample.roles.at("group").labels : std::vector<std::string>{""};
  if (labels.size() > kMostGroups) {
    throw Refusal("The column \"" + sample.roles.at("group").name + "\" makes " + show(labels.size()) +
                  " groups, and the limit is " + show(kMostGroups) +
                  ". Fit them apart with the option \"by\", or for tagged fish use the mixed method.");
  }
  std::vector<Group> groups;
  groups.reserve(labels.size());
  for (const std::string& label : labels) groups.push_back({label, static_cast<int>(groups.size())});

  SkippedRows zero{std::string("have a length of 0, which ") +
                       (errors == Errors::kCv ? "errors of constant CV" : "lognormal errors") + " cannot take",
                   {}};
  SkippedRows uncaught{"have a length that the stated selectivity cannot catch", {}};
  const bool of_means = sample.has("sd");
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (const Rows::Fate fate = rows.fate(row); fate != Rows::kFitted) {
      (fate == Rows::kZeroLength ? zero : uncaught).lines.push_back(sample.lines[row]);
      continue;
    }
    Group& group = groups[rows.group_code(row)];
    if (of_means) group.means.push_back(rows.record(row));
    rows.append(row, group.records);
  }
  if (!uncaught.lines.empty() && uncaught.lines.size() + zero.lines.size() == sample.size()) {
    throw Refusal("The option \"selectivity\" lets none of the lengths in \"" + sample.roles.at("length").name +
                  "\" be caught. Give its lengths in the unit of that column.");
  }
  if (!zero.lines.empty()) skipped.push_back(std::move(zero));
  if (!uncaught.lines.empty()) skipped.push_back(std::move(uncaught));
  for (Group& group : groups) merge_identical(group);
  return groups;
}

void leave_out_small_groups(const Sample& sample, const Rows& all, Data& data) {
  std::vector<bool> is_small(data.groups.size());
  for (const Group& group : data.groups) {
    is_small[group.code] = group.ages < data.least_ages || group.records.size() < data.least_records;
    if (is_small[group.code]) data.small_groups.push_back(group);
  }
  if (data.small_groups.empty()) return;
  if (data.small_groups.size() == data.groups.size()) {
    throw Refusal("No group of \"" + sample.roles.at("group").name + "\" can be fitted. Each needs " +
                  least_ages_in_words(data) + ", and there are only " + small_groups_in_words(data) +
                  ". Merge groups, or fix a parameter.");
  }

  std::erase_if(data.groups, [&](const Group& group) { return is_small[group.code]; });
  SkippedRows rows{"belong to a group that is too small to fit", {}};
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (is_small[all.group_code(row)] && all.fate(row) == Rows::kFitted) rows.lines.push_back(sample.lines[row]);
  }
  data.skipped.push_back(std::move(rows));
}

Scales scales_of(const Data& data) {
  // exp(-40) is below the precision of a double.
  constexpr int kCompleteGrowth = 40;
  // Keeps the rate moderate where two ages nearly coincide.
  constexpr double kLeastGapShare = 1e-4;
  Scales scales{.youngest = INFINITY, .oldest = -INFINITY};
  double closest = INFINITY;
  for (const Group& group : data.groups) {
    scales.youngest = std::min(scales.youngest, group.records.front().age);
    scales.oldest = std::max(scales.oldest, group.records.back().age);
    scales.longest = std::max(scales.longest, group.longest);
    for (std::size_t i = 0; i < group.records.size(); ++i) {
      const double gap = i > 0 ? group.records[i].age - group.records[i - 1].age : 0;
      if (gap > 0) closest = std::min(closest, gap);
    }
  }
  scales.span = scales.oldest > scales.youngest ? scales.oldest - scales.youngest
                : scales.oldest > 0             ? scales.oldest
                                                : 1;
  scales.fastest_rate = kCompleteGrowth / std::clamp(closest, scales.span * kLeastGapShare, scales.span);
  return scales;
}

void make_cells(Data& data, Errors errors) {
  data.log_length_sum = 0;
  for (Group& group : data.groups) {
    group.cells = cells_of(group.records, group.weights, errors);
    if (errors != Errors::kLognormal) continue;
    for (const AgeCell& cell : group.cells) data.log_length_sum += cell.length.weight * cell.length.mean;
  }
}

}  // namespace

Data summarise(const Sample& sample, const Options& options, std::size_t least_ages) {
  // Squares and their sums stay within the range of a double.
  constexpr double kLeastScale = 1e-100;
  constexpr double kMostScale = 1e100;
  Data data{.grouped = sample.has("group"), .of_means = sample.has("sd")};
  if (data.of_means && !sample.has("count")) {
    throw Refusal("The standard deviations in \"" + sample.roles.at("sd").name +
                  "\" need the number of fish behind each mean. Choose the column for count.");
  }
  const std::vector<double>& lengths = sample.values("length");
  if (*std::max_element(lengths.begin(), lengths.end()) == 0) {
    throw Refusal("Every length in \"" + sample.roles.at("length").name + "\" is 0.");
  }
  check_combinations(sample, options);
  Rows rows(sample, options);
  data.groups = groups_of(sample, rows, options.errors, data.skipped);
  data.least_ages = std::max<std::size_t>(least_ages, 1);
  if (options.own_sigmas) data.least_records = design_for(options).free().count() + 2;
  if (data.grouped) leave_out_small_groups(sample, rows, data);
  data.own_sigmas = options.own_sigmas && data.groups.size() > 1;
  for (const Group& group : data.groups) data.fish += group.fish;
  data.scales = scales_of(data);
  const auto is_usable = [](double size) { return size > kLeastScale && size < kMostScale; };
  if (!is_usable(data.scales.longest) || !is_usable(data.scales.span)) {
    throw Refusal("The longest length is " + show(data.scales.longest) + " and the oldest age " +
                  show(data.scales.oldest) + ", which cannot be fitted. Check the columns.");
  }
  if (has_design(sample, options.subsample)) apply_sampling_design(sample, options, data);
  data.observation = observation_of(options, std::move(rows.patterns), data);
  make_cells(data, options.errors);
  return data;
}

std::pair<double, double> reference_ages(const Options& options, const Data& data) {
  if (options.reference_ages.empty()) return {data.scales.youngest, data.scales.youngest + data.scales.span};
  return {options.reference_ages[0], options.reference_ages[1]};
}

Data as_plain(Data data, Errors errors) {
  const auto cv_ages = data.observation ? data.observation->cv_ages : std::nullopt;
  data.observation = cv_ages ? std::make_shared<Observation>(Observation{.cv_ages = cv_ages}) : nullptr;
  data.sampling.reset();
  for (Group& group : data.groups) group.weights.clear();
  make_cells(data, errors);
  return data;
}

CellMembers members_of(const Sample& sample, const Options& options, const Data& data) {
  struct Place {
    std::span<const Record> records;
    std::size_t first = 0;
  };
  std::vector<Place> by_code(data.groups.size() + data.small_groups.size());
  CellMembers cells;
  std::map<double, std::uint32_t> whole_ages;
  for (const Group& group : data.groups) {
    by_code[group.code] = {group.records, cells.age_classes.size()};
    for (const Record& record : group.records) {
      cells.age_classes.push_back(whole_ages.try_emplace(std::floor(record.age), whole_ages.size()).first->second);
    }
  }
  const Rows rows(sample, options);
  cells.members.reserve(sample.size());
  std::vector<Record> of_row;
  for (std::uint32_t row = 0; row < sample.size(); ++row) {
    const auto& [records, first] = by_code[rows.group_code(row)];
    if (records.empty() || rows.fate(row) != Rows::kFitted) continue;
    of_row.clear();
    rows.append(row, of_row);
    for (const Record& record : of_row) {
      const auto found = std::lower_bound(records.begin(), records.end(), record,
                                          [](const Record& a, const Record& b) { return comes_before(a, b); });
      cells.members.push_back({row, static_cast<std::uint32_t>(first + (found - records.begin())), record.count});
    }
  }
  return cells;
}

std::size_t distinct_ages(const Data& data) {
  std::vector<double> ages;
  for (const Group& group : data.groups) {
    for (const AgeCell& cell : group.cells) ages.push_back(cell.age);
  }
  std::sort(ages.begin(), ages.end());
  return std::unique(ages.begin(), ages.end()) - ages.begin();
}

std::string small_groups_in_words(const Data& data) {
  std::vector<std::string> names;
  names.reserve(data.small_groups.size());
  for (const Group& group : data.small_groups) {
    const std::string fish = data.least_records > 0 ? ", " + show(group.fish) + " fish" : "";
    names.push_back(group.label + " (" + counted(group.ages, "age", "ages") + fish + ")");
  }
  return listed(names);
}

std::string least_ages_in_words(const Data& data) {
  return "at least " + counted(data.least_ages, "distinct age", "distinct ages") +
         (data.least_records > 0 ? ", and for a sigma of its own " + show(data.least_records) + " fish that differ"
                                 : "");
}

}  // namespace annuli::curve
