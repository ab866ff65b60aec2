#include "api/curve/report/scatter.hpp"

#include "api/curve/report/fields.hpp"

namespace annuli::curve {
namespace {

void warn_of_unequal_scatter(const Analysis& analysis, Warnings& warnings) {
  constexpr double kSeriousRatio = 2;
  constexpr std::size_t kMostNamed = 5;
  if (analysis.unequal.empty()) return;
  std::vector<std::string> groups;
  groups.reserve(analysis.unequal.size());
  for (const auto [group, ratio] : analysis.unequal)
    groups.push_back(analysis.data.groups[group].label + " (" + show(ratio, 2) + " times)");
  // The covariance of a sampling design does not rest on sigma.
  const bool is_robust = analysis.data.sampling != nullptr;
  const double furthest = analysis.unequal[0].ratio;
  const Severity severity = is_robust                                          ? Severity::kNote
                            : std::max(furthest, 1 / furthest) > kSeriousRatio ? Severity::kSerious
                                                                               : Severity::kCaution;
  const Model& model = analysis.fit.model;
  std::vector<std::string> differing = model.design.names_of(model.per_group);
  differing.emplace_back("sigma");
  warnings.push_back({"unequal-scatter",
                      severity,
                      "The groups share one sigma, but some scatter more or less than that: " +
                          listed(groups, kMostNamed) + ". Their " + (is_robust ? "prediction bands" : "intervals") +
                          " are too wide where that is below 1, and too narrow where it is above. Give each group its "
                          "own sigma; or, if they are "
                          "separate stocks or species, fit them apart with the option \"by\".",
                      {"Give each group its own sigma", {{"byGroup", differing}}}});
}

}  // namespace

void report_scatter(const Analysis& analysis, Result& result) {
  const Model& model = analysis.fit.model;
  warn_of_unequal_scatter(analysis, result.warnings);
  if (!model.own_sigmas && !model.has_two_cvs()) return;
  std::vector<std::string> unsettled;
  for (const LocalPlace place : {kLogSigmaPlace, kLogOldCvPlace}) {
    if (place == kLogOldCvPlace && !model.has_two_cvs()) break;
    const std::string name = !model.has_two_cvs() ? "sigma" : place == kLogSigmaPlace ? "cvYoung" : "cvOld";
    for (std::size_t group = 0; group < (model.own_sigmas ? model.parts.size() : 1); ++group) {
      Estimate estimate = analysis.scatter.estimate(group, place, analysis.options.level);
      // Beyond this standard error of its logarithm, a Wald interval means nothing.
      constexpr double kMostLogSe = 2;
      if (!(estimate.se < kMostLogSe * estimate.value)) {
        estimate = {estimate.value};
        unsettled.push_back(model.own_sigmas ? name + " (" + analysis.data.groups[group].label + ")" : name);
      }
      result.table("estimates")
          .add(Row{{"name", name}, group_field(analysis.data, group, !model.own_sigmas)} + columns_of(estimate));
    }
  }
  if (unsettled.empty()) return;
  result.warnings.push_back(
      {"scatter-unsettled", Severity::kCaution,
       "Too few fish bear on " + listed(unsettled) + " for an interval, and its estimate may be far too small. " +
           (model.has_two_cvs()
                ? "Give the option \"referenceAges\" two ages that each have several fish, or use one CV."
                : "Let the groups share one sigma.")});
}

}  // namespace annuli::curve
