// From a fitted model to the tables, statistics and warnings of the result.
#pragma once

#include "api/mixed/outcome.hpp"
#include "api/mixed/study.hpp"
#include "methods/mixed/groups.hpp"

namespace annuli::mixed {

struct Report {
  const Sample& sample;
  const Options& options;
  const Solution& solution;
  Groups groups;
  double reach;
  Result result;

  const Problem& problem() const { return *solution.problem; }
  const Tagged& tagged() const { return *problem().tagged; }
  Curve curve() const { return problem().model.curve; }
  const std::string& tag_of(std::size_t fish) const { return sample.roles.at("id").labels[tagged().fish[fish].tag]; }
  // Empty where all fish are one group.
  Cell group_cell(std::size_t group) const {
    return groups.list[group].label.empty() ? Cell() : groups.list[group].label;
  }
  // As the user wrote them.
  double age_of(std::size_t capture) const { return sample.values("age")[tagged().rows[capture]]; }
  double length_of(std::size_t capture) const { return sample.values("length")[tagged().rows[capture]]; }
  void warn(const std::string& code, Severity severity, const std::string& message, Remedy remedy = {}) {
    result.warnings.push_back({code, severity, message, std::move(remedy)});
  }
};

// Tables with many rows for each group hold the groups with most fish.
inline constexpr std::size_t kMostGroups = 1000;
inline constexpr std::size_t kMostDrawnGroups = 60;

void report_data(Report& report);
void report_search(Report& report, const Outcome& outcome);
void report_estimates(Report& report);
void report_population(Report& report);
void report_fish(Report& report);
void report_validation(Report& report, const std::vector<Replicate>& replicates);

// None where that is asked for already.
Remedy estimate_correlations(const Report& report);
Remedy use_quadrature(const Report& report);

// "Cohort on K (C97 and C98)", for these coefficients; without `levels`, "Cohort on K".
std::vector<std::string> terms_in_words(Curve curve, const std::vector<Coefficient>& coefficients, bool levels);

Row ranking_row(const Study& study, std::size_t index, const Outcome& outcome, bool validated);
// By AIC; those that did not converge come last.
std::vector<std::size_t> ranked(const std::vector<Outcome>& outcomes);
void report_ranking(Report& report, const Study& study, const std::vector<Outcome>& outcomes, bool validated);
// `other` has the same predictors and another curve.
void report_other_curve(Report& report, const Solution& other);

}  // namespace annuli::mixed
