#include "methods/mixed/study.hpp"

#include <set>

#include "data/messages.hpp"
#include "methods/mixed/stocks.hpp"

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

// With fewer, nothing is left from which to tell how much stocks differ.
constexpr double kLeastStockDf = 2;

void check_stock_model(const Tagged& tagged, const Model& model) {
  const Design design = make_design(tagged, model.terms);
  const std::array<std::string, 3> names{"Linf", "K", model.curve->location};
  const std::string stocks = show(tagged.fish.size()) + " stocks";
  for (int k = 0; k < 3; ++k) {
    const double coefficients = design.coefficients_of(k);
    if (coefficients > 1 && !model.random[k]) {
      throw Refusal(names[k] + " has predictors but does not vary between stocks. Every fish would then count as " +
                    "separate evidence of their effect, and its interval would be far too narrow. Add " + names[k] +
                    " to the option \"random\", or drop its predictors.");
    }
    if (static_cast<double>(tagged.fish.size()) < coefficients + kLeastStockDf) {
      throw Refusal("With its predictors " + names[k] + " has " + show(coefficients) + " coefficients, which need " +
                    show(coefficients + kLeastStockDf) + " stocks or more, however many fish there are. There are " +
                    stocks + ". Use fewer predictors, or merge levels.");
    }
  }
  if (model.correlated && !can_correlate(design, model)) {
    throw Refusal(
        "The option \"correlated\" needs more than " + stocks +
        " for this model: so few always seem perfectly correlated. Turn it off, or let fewer parameters vary.");
  }
}

}  // namespace

bool can_correlate(const Design& design, const Model& model) {
  return degrees_of_freedom(design) > static_cast<double>(std::count(model.random.begin(), model.random.end(), true));
}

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
  study.tagged = options.of_stocks() ? gather_stocks(sample, columns) : gather_fish(sample, columns);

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
  if (options.of_stocks()) {
    for (const Candidate& candidate : study.candidates) check_stock_model(study.tagged, candidate.model);
  }
  return study;
}

}  // namespace annuli::mixed
