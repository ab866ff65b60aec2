// The inverse of a growth curve: the age at which it reaches a length, with its derivatives by the parameters.
#pragma once

#include <functional>

#include "growth/anchored_curve.hpp"

namespace annuli {

inline constexpr int kMostParameters = 5;

// A value with its derivatives by each parameter of a curve, and last by age.
using CurveDual = FirstOrder<kMostParameters + 1>;
inline constexpr int kAgeSlot = kMostParameters;

// The age at which a rising curve first reaches `target`: minus infinity if it is always above, plus infinity if it
// never gets there. The search starts between the two ages. `amplitude` is that of a seasonal curve, or 0.
CurveDual age_at_length(const std::function<CurveDual(const CurveDual&)>& length, double target, double first_age,
                        double last_age, double amplitude);

// The same, in closed form where there is one.
CurveDual age_at_length(const AnchoredCurve<CurveDual>& curve, double target);

}  // namespace annuli
