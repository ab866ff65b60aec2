// The tables `estimates` and `coefficients`.
#include "methods/mixed/estimates.hpp"
#include "api/mixed/report.hpp"
#include "api/mixed/warnings.hpp"

namespace annuli::mixed {
namespace {

Row checked_columns(const CheckedEstimate& checked) {
  return columns_of(checked.estimate) + Row{{"supported", checked.supported}};
}

// Each group's Linf, beside the longest fish of all the groups that have that Linf.
std::vector<GroupAsymptote> asymptotes_of(const Report& report, const std::vector<std::size_t>& groups) {
  std::vector<GroupAsymptote> asymptotes;
  const Units& units = report.tagged().units;
  std::map<double, double> longest;
  for (const std::size_t index : groups) {
    const Group& group = report.groups.list[index];
    const double linf = natural_estimate(units, kLinf, typical(group.row, report.solution.unknowns)[kLinf], 0, 0).value;
    asymptotes.push_back({group.label, linf, 0, static_cast<double>(group.fish)});
    longest[linf] = std::max(longest[linf], group.longest * units.length);
  }
  for (GroupAsymptote& one : asymptotes) one.longest = longest[one.asymptote];
  return asymptotes;
}

void report_typical(Report& report) {
  Table& table = report.result.table("estimates");
  const std::vector<std::size_t> groups = report.groups.largest(kMostGroups);
  const std::vector<GroupAsymptote> asymptotes = asymptotes_of(report, groups);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    auto estimates = typical_estimates(report.solution, report.groups.list[groups[i]].row, report.critical_value);
    if (asymptotes[i].is_unusable()) estimates[kLinf].supported = estimates[kRate].supported = false;
    for (int k = 0; k < 3; ++k) {
      table.add(Row{{"name", parameter_name(report.curve(), k)}, {"group", report.group_cell(groups[i])}} +
                checked_columns(estimates[k]));
    }
  }
  warn_of_asymptotes(report, asymptotes);
}

void report_variation(Report& report) {
  const Variation variation = variation_of(report.solution, report.options.level);
  if (const std::optional<Estimate>& shape = variation.shape) {
    report.result.table("estimates")
        .add(Row{{"name", "shape"}} + checked_columns({*shape, std::isfinite(shape->lower + shape->upper)}));
    warn_of_shape(report, *shape);
  }
  std::vector<std::string> at_zero;
  std::vector<std::string> unlimited;
  const auto add = [&](const std::string& name, const Estimate& estimate) {
    report.result.table("estimates").add(Row{{"name", name}} + columns_of(estimate));
    if (std::isfinite(estimate.value) && std::isnan(estimate.lower + estimate.upper)) unlimited.push_back(name);
  };
  for (int k = 0; k < 3; ++k) {
    const std::optional<Deviation>& deviation = variation.deviations[k];
    if (!deviation) continue;
    add(deviation_name(report.curve(), k), deviation->estimate);
    if (deviation->at_zero) at_zero.push_back(parameter_name(report.curve(), k));
  }
  for (const auto& [pair, estimate] : variation.correlations) add(correlation_name(report.curve(), pair), estimate);
  add("sigma", variation.sigma.estimate);

  warn_of_variation(report, variation, at_zero, unlimited);
}

void report_coefficients(Report& report) {
  const Design& design = *report.problem().design;
  const std::vector<CheckedEstimate> estimates = coefficient_estimates(report.solution, report.critical_value);
  for (std::size_t k = 0; k < estimates.size(); ++k) {
    const Coefficient& coefficient = design.coefficients[k];
    const std::string name = parameter_name(report.curve(), coefficient.parameter);
    report.result.table("coefficients")
        .add(Row{{"parameter", coefficient.parameter == kLocation ? name : "log " + name},
                 {"term", coefficient.term.empty() ? "(intercept)" : coefficient.term},
                 {"level", coefficient.level.empty() ? Cell() : coefficient.level},
                 {"centre", coefficient.centre.empty() ? Cell() : coefficient.centre}} +
             checked_columns(estimates[k]));
  }
}

}  // namespace

void report_estimates(Report& report) {
  report_typical(report);
  report_variation(report);
  report_coefficients(report);
  warn_of_terms(report);
}

}  // namespace annuli::mixed
