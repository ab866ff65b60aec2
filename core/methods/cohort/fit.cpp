#include "methods/cohort/fit.hpp"

#include "methods/cohort/corners.hpp"
#include "methods/cohort/exchanges.hpp"
#include "methods/cohort/length_classes.hpp"
#include "methods/cohort/newton.hpp"

namespace annuli::cohort {
namespace {

constexpr int kRefitBudget = 2000;

// Without shrinking, an asymptote below every cohort has no slope to follow, and there can be several optima. The fit
// that allows shrinking has neither trouble, so it gives two more starts.
Model fitted_from(const Model& start) {
  Model best = start;
  settle(best);
  if (start.shrink) return best;
  Model smooth = start;
  smooth.shrink = true;
  climb(smooth);
  smooth.shrink = false;
  for (const double rounding : {kUsualRounding, 16 * kUsualRounding}) {
    Model other = smooth;
    settle(other, rounding);
    if (is_better(other, best)) best = std::move(other);
  }
  return improve_by_exchanges(std::move(best));
}

bool has_length_classes(Form form, const Options& options) {
  return form.classes > 1 && options.classes_by == ClassesBy::kLength;
}

}  // namespace

std::vector<Form> forms_of(const Options& options) {
  std::vector<Form> forms{{false, 1}};
  if (options.yearly) forms.push_back({true, 1});
  if (!options.bounds.empty()) forms.push_back({options.yearly, static_cast<int>(options.bounds.size()) + 1});
  return forms;
}

std::vector<Model> fit_models(const Grid& grid, const Options& options) {
  std::vector<Model> models;
  for (const Form form : forms_of(options)) {
    Model model = models.empty() ? model_of(grid, form, options.shrink) : continued(models.back(), grid, form);
    if (form.classes > 1) model.classes = classes_at(model, options);
    if (has_length_classes(form, options)) {
      models.push_back(improve_classes(fit_length_classes(model, options), options));
    } else {
      models.push_back(fitted_from(model));
    }
  }
  return models;
}

Model refit(const Model& fitted, const Grid& grid, const Options& options) {
  Model model = continued(fitted, grid, fitted.layout.form);
  *model.budget = std::min(*model.budget, kRefitBudget);
  if (has_length_classes(model.layout.form, options)) return fit_length_classes(model, options);
  settle(model);
  return model;
}

}  // namespace annuli::cohort
