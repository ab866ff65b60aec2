// The five models of Spence & Turtle (2017). In each, log length ~ Normal(log L(a), sigma^2) for the growth curve L;
// they differ in the effective age a of a fish of t winters that was caught at the time of year q and spawned at s.
#pragma once

#include <array>
#include <span>

#include "growth/seasonal_clock.hpp"
#include "methods/survey/cells.hpp"
#include "methods/survey/growth_curve.hpp"
#include "methods/survey/spawning.hpp"

namespace annuli::survey {

struct ModelKind {
  const char* name;
  const char* meaning;
  bool timed;     // Uses the time of capture.
  bool seasonal;  // Has seasonal growth.
  bool spawned;   // Has an unknown spawning time.
};

inline constexpr std::array kModels{
    ModelKind{"I", "ages as recorded", false, false, false},                      // t
    ModelKind{"II", "plus the time of capture", true, false, false},              // t + q
    ModelKind{"III", "with seasonal growth", true, true, false},                  // t + f(q)
    ModelKind{"IV", "with an unknown spawning time", true, false, true},          // t - s + q
    ModelKind{"V", "with seasonal growth and spawning time", true, true, true}};  // t - f(s) + f(q)

struct Growth {
  CurveValues<double> curve{};
  double sigma = 0;
  SeasonCoefficients season{};
};

// Stands for the length at an age where the curve has none above 0, and keeps its log finite.
inline constexpr double kLeastLength = 1e-100;

// A kind of model, set up for one sample. Its parameters are the curve's, then sigma, and then the clock's.
struct Model {
  ModelKind kind;
  bool adds_time;       // Also true for model I on exact ages, which the cells keep in their time.
  SeasonalClock clock;  // Without seasonal growth, the plain f(x) = x.
  Spawning spawning;
  GrowthCurve curve = GrowthCurve();

  std::size_t sigma_slot() const { return curve.size(); }
  std::size_t first_seasonal() const { return curve.size() + 1; }
  // Of ts, which lies on a circle.
  std::optional<std::size_t> phase_slot() const;
  // The median length, and at least kLeastLength.
  double length_at(const Growth& growth, double age) const;
};

Model model_for(const ModelKind& kind, const CellSample& sample, SeasonalClock::Form season, Spawning spawning,
                const GrowthCurve& curve = GrowthCurve());

// The effective age as a linear function of the clock's coefficients. `spawned` is 0 in models I to III.
SeasonTerms age_terms(const Model& model, double winters, double time, double spawned);
double effective_age(const Model& model, const Growth& growth, double winters, double time, double spawned);

// No fish of the sample can be effectively younger, so t0 must lie below this.
double youngest_age(const Model& model, const CellSample& sample);

Growth growth_of(const Model& model, std::span<const double> parameters);

}  // namespace annuli::survey
