#include "methods/survey/model.hpp"

#include <algorithm>

#include "methods/survey/blocks.hpp"

namespace annuli::survey {

std::optional<std::size_t> Model::phase_slot() const {
  if (clock.is_smooth()) return first_seasonal() + 1;
  return curve.slot_of(CurveParameter::kPhase);
}

double Model::length_at(const Growth& growth, double age) const {
  const double length = curve.length_at(growth.curve, age);
  return std::isfinite(length) ? std::max(length, kLeastLength) : kLeastLength;
}

Model model_for(const ModelKind& kind, const CellSample& sample, SeasonalClock::Form season, Spawning spawning,
                const GrowthCurve& curve) {
  Model model{kind, kind.timed || !sample.timed, {}, spawning, curve};
  if (kind.seasonal) model.clock.form = season;
  if (kind.seasonal && season == SeasonalClock::kPiecewise) model.clock.knots = knots_of(sample);
  return model;
}

SeasonTerms age_terms(const Model& model, double winters, double time, double spawned) {
  SeasonTerms age = season_terms(model.clock, model.adds_time ? time : 0);
  const SeasonTerms birth = season_terms(model.clock, spawned);
  age.fixed += winters - birth.fixed;
  for (std::size_t k = 0; k < age.size; ++k) age.terms[k] -= birth.terms[k];
  return age;
}

double effective_age(const Model& model, const Growth& growth, double winters, double time, double spawned) {
  return age_terms(model, winters, time, spawned).value(growth.season);
}

double youngest_age(const Model& model, const CellSample& sample) {
  const FishCell& first = sample.cells.front();
  const double time = model.adds_time && !model.kind.seasonal ? first.time : 0;
  const double last_spawning = model.kind.spawned ? model.spawning.earliest() + 1 : 0;
  // The seasonal clock can do all of a year's growth in any part of that year.
  return std::max(first.winters + time - (model.kind.seasonal ? std::ceil(last_spawning) : last_spawning), 0.0);
}

Growth growth_of(const Model& model, std::span<const double> parameters) {
  Growth growth{
      {}, parameters[model.sigma_slot()], season_coefficients(model.clock, parameters.subspan(model.first_seasonal()))};
  std::copy_n(parameters.begin(), model.curve.size(), growth.curve.begin());
  return growth;
}

}  // namespace annuli::survey
