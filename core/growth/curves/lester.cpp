// The biphasic curve of Lester, Shuter & Abrams (2004): h (t - t1) until the age T. From then on the share g of body
// weight goes to reproduction each year, and the length nears 3 h / g as von Bertalanffy's does with K = log(1 + g /
// 3).
#include "growth/curve.hpp"

namespace annuli {
namespace {

template <class T>
struct AdultGrowth {
  T kept;  // The share of the length at maturity that still counts.
  T time;  // Multiplies h. It is (3 / g)(1 - kept), in a form that holds at g = 0.
};

template <class T>
AdultGrowth<T> adult_growth(const T& investment, const T& years) {
  const T rate = log1p(investment / 3.0);
  return {exp(-rate * years), logrel(investment / 3.0) * years * exprel(-rate * years)};
}

CurveValues<double> lester_through(const CurveEnds& ends, double maturity, double investment) {
  const double juvenile = std::clamp(maturity, ends.first_age, ends.last_age) - ends.first_age;
  const auto [kept, time] = adult_growth(investment, ends.last_age - ends.first_age - juvenile);
  const double rate = (ends.last_length - ends.first_length * kept) / (juvenile * kept + time);
  return {rate, ends.first_age - ends.first_length / rate, maturity, investment};
}

}  // namespace

Curve lester() {
  using Parameter = CurveParameter;
  return {.family = {.holds_curve = false},
          .parameters = {{"h", Parameter::kGrowthRate},
                         {"t1", Parameter::kCrossingAge},
                         {"T", Parameter::kMaturityAge},
                         {"g", Parameter::kSteepness}},
          .length =
              []<class T>(const CurveValues<T>& parameters, const CurveConstants&, const T& age) {
                const T& maturity = parameters[2];
                if (primal(age) <= primal(maturity)) return parameters[0] * (age - parameters[1]);
                const auto [kept, time] = adult_growth(parameters[3], age - maturity);
                return parameters[0] * ((maturity - parameters[1]) * kept + time);
              },
          .through = lester_through};
}

}  // namespace annuli
