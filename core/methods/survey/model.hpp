// The five models of Spence & Turtle (2017). In each, log length ~ Normal(log(Linf (1 - e^(-K (a - t0)))), sigma^2);
// they differ in the effective age a of a fish of t winters that was caught at the time of year q and spawned at s.
#pragma once

#include <array>
#include <span>

#include "growth/seasonal_clock.hpp"
#include "growth/von_bertalanffy.hpp"
#include "methods/survey/cells.hpp"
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
  double asymptote = 0;
  double rate = 0;
  double t0 = 0;
  double sigma = 0;
  SeasonCoefficients season{};

  // The median length; for ages above t0.
  double length_at(double age) const { return von_bertalanffy(asymptote, rate, t0, age); }
};

// A kind of model, set up for one sample.
struct Model {
  ModelKind kind;
  bool adds_time;       // Also true for model I on exact ages, which the cells keep in their time.
  SeasonalClock clock;  // Without seasonal growth, the plain f(x) = x.
  Spawning spawning;
};

Model model_for(const ModelKind& kind, const CellSample& sample, SeasonalClock::Form season, Spawning spawning);

// The effective age as a linear function of the clock's coefficients. `spawned` is 0 in models I to III.
SeasonTerms age_terms(const Model& model, double winters, double time, double spawned);
double effective_age(const Model& model, const Growth& growth, double winters, double time, double spawned);

// No fish of the sample can be effectively younger, so t0 must lie below this.
double youngest_age(const Model& model, const CellSample& sample);

// The parameters are Linf, K, t0 and sigma, and then the shares at the knots, or Somers's C and ts.
enum Parameter : std::uint8_t { kAsymptote, kRate, kT0, kSigma, kFirstSeasonal };
Growth growth_of(const Model& model, std::span<const double> parameters);

}  // namespace annuli::survey
