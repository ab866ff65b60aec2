#include "methods/cohort/fit.hpp"

#include "methods/cohort/exchanges.hpp"
#include "methods/cohort/length_classes.hpp"
#include "methods/cohort/newton.hpp"
#include "methods/cohort/smoothing.hpp"

namespace annuli::cohort {
namespace {

// Factorisations. A jackknife has a refit for each year, and each starts near its optimum.
constexpr int kRefitBudget = 2000;

// Without shrinking, an asymptote below every cohort has a gradient of 0, and there can be several optima. The fit
// that allows shrinking has neither trouble, so it gives two more starts.
Model fitted_from(const Model& start) {
  // Wider smoothing merges nearby optima, and so may lead to a different one.
  constexpr int kWideMultiple = 16;
  Model best = start;
  fit_by_continuation(best);
  if (start.shrink) return best;
  Model shrinking = start;
  shrinking.shrink = true;
  maximise_likelihood(shrinking);
  shrinking.shrink = false;
  for (const double smoothing : {kUsualSmoothing, kWideMultiple * kUsualSmoothing}) {
    Model other = shrinking;
    fit_by_continuation(other, smoothing);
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
    Model model = models.empty() ? model_of(grid, form, options.shrink) : warm_started(models.back(), grid, form);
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
  Model model = warm_started(fitted, grid, fitted.layout.form);
  *model.factorisations_left = std::min(*model.factorisations_left, kRefitBudget);
  if (has_length_classes(model.layout.form, options)) return fit_length_classes(model, options);
  fit_by_continuation(model);
  return model;
}

}  // namespace annuli::cohort
