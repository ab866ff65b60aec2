#include "growth/age_at_length.hpp"

#include <algorithm>

#include "numerics/scalar_search.hpp"

namespace annuli {
namespace {

// Each widening of the bracket is three times the last, so these reach millions of times the span of ages.
constexpr int kMostWidenings = 16;
constexpr double kRelativeTolerance = 1e-13;

// With an amplitude above 1 the curve shrinks for part of each year, and may cross a length several times. All the
// crossings lie within amplitude / pi of each other, so a grid over that stretch before `root` finds the first.
double first_crossing(const ScalarFunction& excess, double root, double amplitude, double tolerance) {
  constexpr int kSteps = 48;
  const double stretch = amplitude / std::numbers::pi;
  for (int step = 1; step < kSteps; ++step) {
    const double age = root - stretch + stretch * step / kSteps;
    if (excess(age) < 0) continue;
    const Point before{root - stretch - 1, excess(root - stretch - 1)};
    return before.value < 0 ? find_root(excess, before, {age, excess(age)}, tolerance) : root;
  }
  return root;
}

}  // namespace

CurveDual age_at_length(const std::function<CurveDual(const CurveDual&)>& length, double target, double first_age,
                        double last_age, double amplitude) {
  const double span = last_age - first_age;
  const double size = std::abs(length(CurveDual(last_age)).value) + std::abs(target);
  // Compressed by asinh, because a curve can fall exponentially below its youngest age.
  const auto excess = [&](double age) {
    constexpr double kLargest = 1e300;
    return std::asinh(std::clamp((length(CurveDual(age)).value - target) / size, -kLargest, kLargest));
  };

  Point low{first_age, excess(first_age)};
  Point high{last_age, excess(last_age)};
  for (int widenings = 0; !(low.value < 0 && high.value >= 0); ++widenings) {
    // NaN counts as too long: a flat curve is 0 times infinity far below its ages.
    const bool too_long = !(low.value < 0);
    if (widenings == kMostWidenings) return CurveDual(too_long ? -HUGE_VAL : HUGE_VAL);
    Point& moved = too_long ? low : high;
    moved.x += (too_long ? -span : span) * std::pow(3, widenings - 1);
    moved.value = excess(moved.x);
  }
  double root = find_root(excess, low, high, kRelativeTolerance * (std::abs(low.x) + std::abs(high.x)));
  if (amplitude > 1) root = first_crossing(excess, root, amplitude, kRelativeTolerance * span);

  // The derivatives follow from length(age) = target, by implicit differentiation.
  const CurveDual there = length(CurveDual(root, kAgeSlot));
  CurveDual age(root);
  for (int slot = 0; slot < kMostParameters; ++slot) {
    age.gradient[slot] = -there.gradient[slot] / there.gradient[kAgeSlot];
  }
  return age;
}

CurveDual age_at_length(const AnchoredCurve<CurveDual>& curve, double target) {
  // The closed form loses its digits on a flat curve, and for a length all but at the asymptote.
  constexpr double kLeastRelativeRise = 1e-9;
  constexpr double kMostShareOfGrowth = 0.999;
  if (curve.linear && !curve.seasonal && curve.rise.value > kLeastRelativeRise * curve.level.value) {
    // At its first slope the curve would take `straight` to get there; e^(-K (t - first age)) = 1 - K straight.
    const double span = curve.last_age - curve.first_age;
    const CurveDual straight = (target - curve.level + curve.rise) / curve.rise * span * exprel(-curve.rate * span);
    if (curve.rate.value * straight.value < kMostShareOfGrowth) {
      return curve.first_age + straight * logrel(-curve.rate * straight);
    }
  }
  return age_at_length([&](const CurveDual& age) { return curve.length(age); }, target, curve.first_age, curve.last_age,
                       curve.seasonal ? curve.amplitude.value : 0);
}

}  // namespace annuli
