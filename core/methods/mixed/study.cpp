#include "methods/mixed/study.hpp"

#include <set>

#include "data/messages.hpp"

namespace annuli::mixed {
namespace {

Column as_category(const Column& column) {
  std::set<double> levels(column.values.begin(), column.values.end());
  const std::vector<double> sorted(levels.begin(), levels.end());
  Column category{column.name, {}, {}};
  for (const double level : sorted) category.labels.push_back(show(level, 12));
  for (const double value : column.values) {
    category.values.push_back(
        static_cast<double>(std::lower_bound(sorted.begin(), sorted.end(), value) - sorted.begin()));
  }
  return category;
}

}  // namespace

Study study_of(const Sample& sample, const Options& options) {
  const Column* group = sample.has("group") ? &sample.roles.at("group") : nullptr;
  Study study;
  const std::vector<std::string> names = columns_named(options);
  std::vector<Column> columns;
  for (const std::string& name : names) {
    const auto extra = sample.extras.find(name);
    if (group && (extra == sample.extras.end() || extra->second.name == group->name)) {
      study.group = columns.size();
      columns.push_back(*group);
      continue;
    }
    const Column& column = sample.extras.at(name);
    const bool labels = std::count(options.categories.begin(), options.categories.end(), name) > 0;
    columns.push_back(labels && !column.is_category() ? as_category(column) : column);
  }
  if (group && !study.group) {
    study.group = columns.size();
    columns.push_back(*group);
  }
  study.tagged = gather_fish(sample, columns);

  Choices choices{options.curves, {}};
  for (int k = 0; k < 3; ++k) {
    for (const NamedTerms& named : options.terms[k]) {
      Terms& terms = choices.terms[k].emplace_back();
      for (const NamedTerm& named_term : named) {
        Term& term = terms.emplace_back();
        for (const std::string& name : named_term)
          term.push_back(std::find(names.begin(), names.end(), name) - names.begin());
      }
    }
  }
  study.candidates = candidates_from(study.tagged, options.base, choices);
  return study;
}

}  // namespace annuli::mixed
