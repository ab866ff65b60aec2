#include "growth/anchored_curve.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

#include "numerics/scalar_search.hpp"

namespace annuli {

GrowthToCome::GrowthToCome(double first_age, double last_age, const Dual& rate)
    : first_age_(first_age),
      span_(last_age - first_age),
      rate_(rate),
      steep_(rate.a * span_ > 1),
      last_decay_(exp(-rate * span_)),
      normaliser_(1.0 / (steep_ ? 1.0 - last_decay_ : span_ * exprel(-rate * span_))) {}

// Each form keeps its digits where the other would cancel.
Dual GrowthToCome::operator()(const Dual& age) const {
  const Dual since = age - first_age_;
  return steep_ ? (exp(-rate_ * since) - last_decay_) * normaliser_
                : 1.0 - since * exprel(-rate_ * since) * normaliser_;
}

Dual GrowthToCome::at_infinity() const { return -last_decay_ * (steep_ ? normaliser_ : normaliser_ / rate_); }

Dual growing_time(const Dual& age, const Dual& amplitude, const Dual& phase) {
  constexpr double kTurn = 2 * std::numbers::pi;
  return age + amplitude * sin(kTurn * (age - phase)) / kTurn;
}

Dual AnchoredCurve::length(const Dual& age) const {
  const Dual shortfall = scaled_rise * to_come(seasonal ? growing_time(age, amplitude, phase) : age);
  return linear ? level - shortfall : exp(level) * power_decay(shortfall, shape);
}

Dual AnchoredCurve::log_asymptote() const {
  const Dual shortfall = scaled_rise * to_come.at_infinity();
  return linear ? log(level - shortfall) : level - shortfall * logrel(shape * shortfall);
}

// With q = log(Linf / length at the first age), e^(K (ti - first age)) = (e^(shape q) - 1) / shape.
Dual AnchoredCurve::inflection_age() const {
  const Dual headroom = log_asymptote() - (level - rise);
  return first_age + log(headroom * exprel(shape * headroom)) / rate;
}

Dual AnchoredCurve::age_at(double target) const {
  if (linear && !seasonal && rise.a > 1e-9 * level.a) {
    // At its first slope the curve would take `straight` to get there; e^(-K (t - first age)) = 1 - K straight.
    const double span = last_age - first_age;
    const Dual straight = (target - level + rise) / rise * span * exprel(-rate * span);
    if (rate.a * straight.a < 0.999) return first_age + straight * logrel(-rate * straight);
  }

  return crossing_age([this](const Dual& age) { return length(age); }, target, first_age, last_age,
                      seasonal ? amplitude.a : 0);
}

Dual crossing_age(const std::function<Dual(const Dual&)>& length, double target, double first_age, double last_age,
                  double amplitude) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const double span = last_age - first_age;
  const double size = std::abs(length(Dual(last_age)).a) + std::abs(target);
  // Compressed, because a curve can fall exponentially below its youngest age.
  const auto excess = [&](double age) {
    return std::asinh(std::clamp((length(Dual(age)).a - target) / size, -1e300, 1e300));
  };
  Point low{first_age, excess(first_age)};
  Point high{last_age, excess(last_age)};
  for (int tries = 0; !(low.value < 0 && high.value >= 0); ++tries) {
    // A flat curve is 0 times infinity far below its ages.
    const bool too_long = !(low.value < 0);
    if (tries == 16) return Dual(too_long ? -kInfinity : kInfinity);
    Point& moved = too_long ? low : high;
    moved.x += (too_long ? -span : span) * std::pow(3, tries - 1);
    moved.value = excess(moved.x);
  }
  double root = find_root(excess, low, high, 1e-13 * (std::abs(low.x) + std::abs(high.x)));

  // With an amplitude above 1 the curve shrinks each year, and its crossings lie within this of each other.
  const double wobble = amplitude > 1 ? amplitude / std::numbers::pi : 0;
  constexpr int kSteps = 48;
  for (int step = 1; wobble > 0 && step < kSteps; ++step) {
    const double age = root - wobble + wobble * step / kSteps;
    if (excess(age) < 0) continue;
    const Point before{root - wobble - 1, excess(root - wobble - 1)};
    if (before.value < 0) root = find_root(excess, before, {age, excess(age)}, 1e-13 * span);
    break;
  }

  // The derivatives follow from length(age) = target, by implicit differentiation.
  const Dual there = length(Dual(root, kAgeSlot));
  Dual age(root, -there.v / there.v[kAgeSlot]);
  age.v[kAgeSlot] = 0;
  return age;
}

}  // namespace annuli
