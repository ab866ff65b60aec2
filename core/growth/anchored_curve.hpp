// A growth curve given by its lengths at two anchor ages and its rate, after Schnute (1981).
//
// Linf, K and t0 are nearly collinear, and run to infinity together when a sample has no old fish. The same curve in
// this form is nearly linear in its parameters, and K = 0 is an ordinary point of it. Fits work here when they can.
#pragma once

#include <numbers>

#include "numerics/special.hpp"

namespace annuli {

// The share of growth between two ages that is still to come: 1 at the first, 0 at the last, and
// (e^(-K (t - first)) - e^(-K span)) / (1 - e^(-K span)) at t. Continuous through K = 0.
template <class T>
class GrowthToCome {
 public:
  GrowthToCome(double first_age, double last_age, const T& rate)
      : first_age_(first_age),
        span_(last_age - first_age),
        rate_(rate),
        steep_(primal(rate) * span_ > 1),
        last_decay_(exp(-rate * span_)),
        normaliser_(1.0 / (steep_ ? 1.0 - last_decay_ : span_ * exprel(-rate * span_))) {}

  // Each form keeps its digits where the other would cancel. The age is a T, or a plain number, which is quicker.
  template <class Age>
  T operator()(const Age& age) const {
    const Age since = age - first_age_;
    return steep_ ? (exp(-rate_ * since) - last_decay_) * normaliser_
                  : 1.0 - since * exprel(-rate_ * since) * normaliser_;
  }

  T at_infinity() const { return -last_decay_ * (steep_ ? normaliser_ : normaliser_ / rate_); }

 private:
  double first_age_;
  double span_;
  T rate_;
  bool steep_;
  T last_decay_;
  T normaliser_;
};

// Somers's (1988) growing time, t + C sin(2 pi (t - ts)) / (2 pi).
template <class T>
T growing_time(const T& age, const T& amplitude, const T& phase) {
  constexpr double kTurn = 2 * std::numbers::pi;
  return age + amplitude * sin(kTurn * (age - phase)) / kTurn;
}

template <class T>
struct AnchoredCurve {
  bool linear;  // The von Bertalanffy family, in which `level` and `rise` are lengths. Otherwise they are logarithms.
  bool seasonal;
  double first_age;
  double last_age;
  T level;  // At the last age.
  T rise;   // From the first age to the last.
  T rate;
  T shape;  // Richards's.
  T amplitude;
  T phase;
  GrowthToCome<T> to_come{first_age, last_age, rate};
  T scaled_rise = linear ? rise : rise * exprel(shape * rise);

  template <class Age>
  T length(const Age& age) const {
    const T shortfall = scaled_rise * (seasonal ? to_come(growing_time(T(age), amplitude, phase)) : to_come(age));
    return linear ? level - shortfall : exp(level) * power_decay(shortfall, shape);
  }

  T log_asymptote() const {
    const T shortfall = scaled_rise * to_come.at_infinity();
    return linear ? log(level - shortfall) : level - shortfall * logrel(shape * shortfall);
  }

  // With q = log(Linf / length at the first age), e^(K (ti - first age)) = (e^(shape q) - 1) / shape.
  T inflection_age() const {
    const T q = log_asymptote() - (level - rise);
    return first_age + log(q * exprel(shape * q)) / rate;
  }
};

}  // namespace annuli
