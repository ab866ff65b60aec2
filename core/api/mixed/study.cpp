#include "api/mixed/study.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "data/messages.hpp"

namespace annuli::mixed {
namespace {

std::string escaped(const std::string& name) {
  std::string text;
  for (const char letter : name) text += letter == ':' ? "\\:" : std::string(1, letter);
  return text;
}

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

Study study_of(const Sample& sample, Options options, Spec& spec) {
  const Column* group = sample.has("group") ? &sample.roles.at("group") : nullptr;
  if (!options.predictors_given) {
    Json filled = Json::object();
    for (int k = 0; k < 3; ++k) {
      if (options.from_candidates[k]) continue;
      if (group) options.terms[k] = {NamedTerms{NamedTerm{group->name}}};
      filled[parameter_name(options.curves.front(), k)] = group ? Spec::Names{escaped(group->name)} : Spec::Names();
    }
    spec.fill("predictors", filled);
  }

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
