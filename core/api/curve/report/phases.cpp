#include "api/curve/report/phases.hpp"

#include <set>

#include "methods/curve/two_phase_descent.hpp"

namespace annuli::curve {
namespace {

// The distinct ages that inform the group's first phase.
std::size_t ages_up_to(double turn, const Model& model, std::size_t group) {
  // An age at maturity that lies on a sampled age may fall short of it by rounding error.
  constexpr double kRounding = 1e-9;
  std::set<double> ages;
  for (std::size_t other = 0; other < model.parts.size(); ++other) {
    if (other != group && model.per_group.any()) continue;
    for (const AgeCell& cell : model.parts[other].cells) {
      if (cell.age <= turn + kRounding * model.scales.span) ages.insert(cell.age);
    }
  }
  return ages.size();
}

}  // namespace

void warn_of_phases(const Analysis& analysis, Warnings& warnings) {
  const Model& model = analysis.fit.model;
  const Curve& curve = model.design.curve;
  if (!curve.has_two_phases()) return;
  std::vector<std::string> single;
  std::vector<std::string> unseen;
  std::vector<std::string> falling;
  for (std::size_t group = 0; group < (model.per_group.any() ? model.parts.size() : 1); ++group) {
    const std::string name =
        analysis.data.grouped && model.per_group.any() ? analysis.data.groups[group].label : "these fish";
    const GroupCurve fitted = analysis.fit.curve(group);
    const Model::Part& part = model.parts[group];
    const double turn = fitted.parameter(curve.turn_slot()).value;
    if (has_one_phase(model, group, analysis.fit.optimum.coordinates[group])) {
      single.push_back(name);
    } else if (ages_up_to(turn, model, group) < (curve.has_corner() ? 2 : 1)) {
      unseen.push_back(name);
    }
    if (turn < part.last_age && fitted.length(part.last_age).value < fitted.length(turn).value) falling.push_back(name);
  }
  const std::string& turn = curve.parameters[curve.turn_slot()].name;
  if (!single.empty()) {
    const Options& options = analysis.options;
    const bool can_switch = options.fixed.empty() && (!options.by_group || options.by_group->empty());
    warnings.push_back({"one-phase", Severity::kSerious,
                        "Growth slows from the youngest age on for " + listed(single) +
                            ", so the curve is just von Bertalanffy's, and " + turn +
                            " says nothing of when growth changes. Use that curve, or add younger fish.",
                        can_switch ? Remedy{"Use the von Bertalanffy curve", {{"curve", Options().curve}}} : Remedy()});
  }
  if (!unseen.empty()) {
    warnings.push_back(
        {"one-phase", Severity::kCaution,
         (curve.has_corner() ? "At most one sampled age comes before " : "No sampled age comes before ") + turn +
             " for " + listed(unseen) +
             ", so the first phase of growth was not seen, and its parameters rest on the shape of the curve alone. "
             "Add younger fish, or fix " +
             turn + " from what you know of the stock."});
  }
  if (!falling.empty()) {
    warnings.push_back(
        {"curve-falls", Severity::kCaution,
         "The curve falls after the age " + turn + " for " + listed(falling) +
             ", which single fish do not. The oldest may be few, or have grown slowly. Use another curve, or fix " +
             turn + "."});
  }
}

}  // namespace annuli::curve
