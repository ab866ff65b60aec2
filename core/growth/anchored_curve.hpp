// A growth curve given by its lengths at two anchor ages and its rate, after Schnute (1981).
//
// Linf, K and t0 are nearly collinear, and run to infinity together when a sample has no old fish. The same curve in
// this form is nearly linear in its parameters, and K = 0 is an ordinary point of it. Fits work here when they can.
#pragma once

#include <functional>

#include "growth/dual.hpp"

namespace annuli {

// The share of growth between two ages that is still to come: 1 at the first, 0 at the last, and
// (e^(-K (t - first)) - e^(-K span)) / (1 - e^(-K span)) at t. Continuous through K = 0.
class GrowthToCome {
 public:
  GrowthToCome(double first_age, double last_age, const Dual& rate);
  Dual operator()(const Dual& age) const;
  Dual at_infinity() const;

 private:
  double first_age_;
  double span_;
  Dual rate_;
  bool steep_;
  Dual last_decay_;
  Dual normaliser_;
};

// Somers's (1988) growing time, t + C sin(2 pi (t - ts)) / (2 pi).
Dual growing_time(const Dual& age, const Dual& amplitude, const Dual& phase);

struct AnchoredCurve {
  bool linear;  // The von Bertalanffy family, in which `level` and `rise` are lengths. Otherwise they are logarithms.
  bool seasonal;
  double first_age;
  double last_age;
  Dual level;  // At the last age.
  Dual rise;   // From the first age to the last.
  Dual rate;
  Dual shape;  // Richards's.
  Dual amplitude;
  Dual phase;
  GrowthToCome to_come{first_age, last_age, rate};
  Dual scaled_rise = linear ? rise : rise * exprel(shape * rise);

  Dual length(const Dual& age) const;
  Dual log_asymptote() const;
  Dual inflection_age() const;
  Dual age_at(double length) const;
};

// The age at which a rising curve first reaches `target`: minus infinity if it is always above, plus infinity if it
// never gets there. The search starts between the two ages. `amplitude` is that of a seasonal curve, or 0.
Dual crossing_age(const std::function<Dual(const Dual&)>& length, double target, double first_age, double last_age,
                  double amplitude);

}  // namespace annuli
