// Growth cessation (Maunder et al. 2018): the rate of growth falls from rMax to 0 along a logistic curve, and is half
// at t50. As t50 falls far below the ages it becomes the von Bertalanffy curve, with the steepness for K.
#include "growth/curve.hpp"

namespace annuli {
namespace {

// The integral of that logistic curve from age 0, in a form that does not cancel at great ages.
template <class T>
T time_at_full_rate(const T& steepness, const T& half_age, const T& age) {
  return (softplus(steepness * half_age) - softplus(steepness * (half_age - age))) / steepness;
}

CurveValues<double> cessation_through(const CurveEnds& ends, double half_age, double steepness) {
  const double first = time_at_full_rate(steepness, half_age, ends.first_age);
  const double rate =
      (ends.last_length - ends.first_length) / (time_at_full_rate(steepness, half_age, ends.last_age) - first);
  return {ends.first_length - rate * first, rate, steepness, half_age};
}

}  // namespace

Curve cessation() {
  using Parameter = CurveParameter;
  return {.family = {.holds_curve = false},
          .parameters = {{"L0", Parameter::kLength},
                         {"rMax", Parameter::kGrowthRate},
                         {"steepness", Parameter::kSteepness},
                         {"t50", Parameter::kTurningAge}},
          .length =
              [](auto& parameters, auto&, auto& age) {
                return parameters[0] + parameters[1] * time_at_full_rate(parameters[2], parameters[3], age);
              },
          .through = cessation_through};
}

}  // namespace annuli
