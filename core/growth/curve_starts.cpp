#include "growth/curve_starts.hpp"

#include <algorithm>

namespace annuli {
namespace {

using StartGroups = std::vector<std::vector<CurveValues<double>>>;

// The rate times the span of ages: from almost a straight line to growth that ends within the first ages.
constexpr std::array kStartingRates{0.5, 1.2, 2.5, 4.0, 7.0, 12.0, 25.0};

StartGroups two_phase_starts(const Curve& curve, const CurveEnds& ends) {
  // A curve with a corner may have an optimum between any two ages.
  const int turns = curve.has_corner() ? 12 : 3;
  constexpr double kCrowding = 1.5;  // This power puts more of the turns among the young ages, where most lie.
  const double span = ends.last_age - ends.first_age;
  StartGroups groups(turns);
  for (int i = 0; i < turns; ++i) {
    const double turn = ends.first_age + span * std::pow((i + 0.5) / turns, kCrowding);
    for (const double rate : kStartingRates) groups[i].push_back(curve.through(ends, turn, rate / span));
  }
  return groups;
}

StartGroups anchored_starts(const Curve& curve, const CurveConstants& constants, const CurveEnds& ends) {
  struct Setting {
    double shape;
    double phase = 0;
  };
  constexpr double kStartingAmplitude = 0.5;
  const CurveFamily& family = curve.family;
  std::vector<Setting> settings{{-1}, {0.1}, {1.5}};
  if (family.shape) settings = {{*family.shape}};
  if (family.seasonal) settings = {{-1, 0.125}, {-1, 0.375}, {-1, 0.625}, {-1, 0.875}};
  const auto scaled = [&](double length) { return CurveDual(family.linear ? length : std::log(length)); };
  const CurveDual level = scaled(ends.last_length);

  StartGroups groups;
  for (const auto [shape, phase] : settings) {
    auto& group = groups.emplace_back();
    for (const double rate : kStartingRates) {
      const AnchoredCurve<CurveDual> anchored{family.linear,
                                              family.seasonal,
                                              ends.first_age,
                                              ends.last_age,
                                              level,
                                              level - scaled(ends.first_length),
                                              CurveDual(rate / (ends.last_age - ends.first_age)),
                                              CurveDual(shape),
                                              CurveDual(kStartingAmplitude),
                                              CurveDual(phase)};
      CurveValues<double>& values = group.emplace_back();
      for (std::size_t slot = 0; slot < curve.parameters.size(); ++slot)
        values[slot] = curve.parameters[slot].of(anchored, constants).value;
    }
  }
  return groups;
}

}  // namespace

StartGroups curve_starts(const Curve& curve, const CurveConstants& constants, const CurveEnds& ends) {
  StartGroups groups = curve.has_two_phases() ? two_phase_starts(curve, ends) : anchored_starts(curve, constants, ends);
  // A slow sigmoid may have no asymptote, and a fast curve may never reach a given length.
  for (auto& group : groups) {
    std::erase_if(group, [](const CurveValues<double>& values) {
      return !std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
    });
  }
  std::erase_if(groups, [](const auto& group) { return group.empty(); });
  return groups;
}

}  // namespace annuli
