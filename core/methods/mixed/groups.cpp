#include "methods/mixed/groups.hpp"

#include <numeric>

namespace annuli::mixed {
namespace {

// A category that the others imply, as Pop does Species, would only lengthen the labels.
std::vector<std::size_t> naming_columns(const Tagged& tagged, std::vector<std::size_t> columns,
                                        std::optional<std::size_t> also) {
  std::erase_if(columns,
                [&](std::size_t column) { return column == also || !tagged.predictors[column].is_category(); });
  if (also) columns.insert(columns.begin(), *also);
  if (columns.size() < 2) return columns;
  const std::size_t classes = classes_by(tagged, columns).example.size();
  for (std::size_t index = columns.size(); index-- > 0 && columns.size() > 1;) {
    std::vector<std::size_t> others = columns;
    std::erase(others, columns[index]);
    if (classes_by(tagged, others).example.size() == classes) columns = others;
  }
  return columns;
}

void add_row(DesignRow row, std::vector<Entry>& sum) {
  for (const Entry& entry : row) {
    const auto same = [&](const Entry& known) { return known.coefficient == entry.coefficient; };
    const auto found = std::find_if(sum.begin(), sum.end(), same);
    if (found == sum.end()) {
      sum.push_back(entry);
    } else {
      found->value += entry.value;
    }
  }
}

Groups groups_by(const Problem& problem, const std::vector<std::size_t>& columns) {
  const Tagged& tagged = *problem.tagged;
  Classes classes = classes_by(tagged, columns);
  Groups groups{std::vector<Group>(classes.example.size()), std::move(classes.of_fish)};
  for (std::size_t index = 0; index < tagged.fish.size(); ++index) {
    const auto captures = tagged.captures_of(tagged.fish[index]);
    Group& group = groups.list[groups.of_fish[index]];
    ++group.fish;
    for (const Capture& capture : captures) group.longest = std::max(group.longest, capture.length);
    group.recaptured += captures.size() > 1;
    const AgeCell total = tagged.total_of(tagged.fish[index]);
    group.lengths += total.fish;
    group.longest = std::max(group.longest, total.longest);
    group.youngest = std::min(group.youngest, captures.front().age);
    group.oldest = std::max(group.oldest, captures.back().age);
    add_row(problem.row_of(index), group.row);
    group.patterns.push_back(problem.design->patterns.of_fish[index]);
  }
  for (std::size_t index = 0; index < groups.list.size(); ++index) {
    Group& group = groups.list[index];
    std::sort(group.patterns.begin(), group.patterns.end());
    for (Entry& entry : group.row) entry.value /= static_cast<double>(group.fish);
    for (const std::size_t column : columns) {
      const Column& category = tagged.predictors[column];
      if (column != columns.front()) group.label += ":";
      group.label += category.labels[static_cast<std::size_t>(category.values[classes.example[index]])];
    }
  }
  return groups;
}

}  // namespace

std::vector<std::size_t> Groups::largest(std::size_t most) const {
  std::vector<std::size_t> indices(list.size());
  std::iota(indices.begin(), indices.end(), 0);
  std::stable_sort(indices.begin(), indices.end(),
                   [&](std::size_t a, std::size_t b) { return list[a].fish > list[b].fish; });
  indices.resize(std::min(most, indices.size()));
  std::sort(indices.begin(), indices.end());
  return indices;
}

Groups groups_of(const Problem& problem, std::optional<std::size_t> also) {
  return groups_by(problem, naming_columns(*problem.tagged, columns_in(problem.model.terms), also));
}

Groups common_groups(const Problem& problem, std::optional<std::size_t> also) {
  std::vector<std::size_t> columns(problem.tagged->predictors.size());
  std::iota(columns.begin(), columns.end(), 0);
  return groups_by(problem, naming_columns(*problem.tagged, columns, also));
}

}  // namespace annuli::mixed
