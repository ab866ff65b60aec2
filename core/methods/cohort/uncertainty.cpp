#include "methods/cohort/uncertainty.hpp"

#include <cmath>

#include "methods/cohort/likelihood.hpp"

namespace annuli::cohort {
namespace {

bool is_on_bound(const Model& model, int index) {
  return model.values[index] == model.lower[index] || model.values[index] == model.upper[index];
}

}  // namespace

double adjusted_t(double level, double fish, double df) {
  return inference::student_critical_value(level, df) * std::sqrt(fish / df);
}

Quantity parameter_at(const Model& model, int index) {
  Quantity quantity{model.values[index], std::vector<double>(model.layout.size)};
  quantity.gradient[index] = 1;
  if (is_on_bound(model, index)) quantity.status = Status::kBound;
  return quantity;
}

Quantity common_value(const Model& model, int in_class, int from, int to, int power) {
  if (from == to) return parameter_at(model, model.layout.step(from, in_class) + power - 1);
  const auto index = [&](int year) { return model.layout.step(year, in_class) + power - 1; };
  Quantity common{0, std::vector<double>(model.layout.size), Status::kCommon};
  double total = 0;
  for (int year = from; year <= to; ++year) {
    total += common.gradient[index(year)] = std::pow(model.retention(), power * (to - year));
  }
  for (int year = from; year <= to; ++year) {
    common.value += (common.gradient[index(year)] /= total) * model.values[index(year)];
  }
  for (int year = from; year <= to; ++year) {
    common.gradient.back() += common.gradient[index(year)] * power * (to - year) / model.retention() *
                              (model.values[index(year)] - common.value);
  }
  return common;
}

Uncertainty expected_uncertainty(const Model& model, const std::vector<State>& states, double level,
                                 const std::optional<ScoreVariance>& design) {
  Uncertainty uncertainty{expected_information(model, states), std::nullopt, design ? &*design : nullptr, level};
  if (model.grid->weighted && !design) uncertainty.scores = curvature_of(model, states, Curvature::kScores);
  const double fish = fish_in(*model.grid);
  uncertainty.critical_value = adjusted_t(level, fish, std::max(1.0, fish - uncertainty.information.rank()));
  return uncertainty;
}

Uncertainty observed_uncertainty(const Model& model, const std::vector<State>& states, Uncertainty uncertainty) {
  std::vector<bool> held(model.layout.size);
  for (int i = 0; i < model.layout.size; ++i) held[i] = is_on_bound(model, i) || !uncertainty.information.solves_for(i);
  if (model.shrink && !held.back()) {
    SkylineFactor observed(curvature_of(model, states, Curvature::kObserved), held);
    if (observed.rank() == std::count(held.begin(), held.end(), false)) uncertainty.information = std::move(observed);
  }
  uncertainty.with_retention = uncertainty.covariances(parameter_at(model, model.layout.retention()).gradient);
  return uncertainty;
}

}  // namespace annuli::cohort
