// From a fitted model to the statistics and tables of the result. Most of the parts are in the folder report/.
#pragma once

#include "api/mixed/method.hpp"
#include "methods/mixed/groups.hpp"
#include "methods/mixed/outcome.hpp"
#include "methods/mixed/own_fit.hpp"
#include "methods/mixed/pooling.hpp"
#include "methods/mixed/study.hpp"

namespace annuli::mixed {

struct Report {
  const Sample& sample;
  const Options& options;
  const Solution& solution;
  Groups groups;
  double critical_value;
  Result result;

  const Problem& problem() const { return *solution.problem; }
  const Tagged& tagged() const { return *problem().tagged; }
  const StandardCurve* curve() const { return problem().model.curve; }
  bool of_stocks() const { return options.of_stocks(); }
  // For messages: what has a curve of its own.
  std::string subject() const { return of_stocks() ? "stock" : "fish"; }
  std::string subjects() const { return of_stocks() ? "stocks" : "fish"; }
  // Or the name of a stock.
  const std::string& tag_of(std::size_t fish) const { return sample.roles.at("id").labels[tagged().fish[fish].tag]; }
  // Empty where all fish are one group.
  Cell group_cell(std::size_t group) const {
    return groups.list[group].label.empty() ? Cell() : groups.list[group].label;
  }
  std::size_t recaptured() const {
    std::size_t fish = 0;
    for (const Group& group : groups.list) fish += group.recaptured;
    return fish;
  }
  // As the user wrote them.
  double age_of(std::size_t capture) const { return sample.values("age")[tagged().rows[capture]]; }
  double length_of(std::size_t capture) const { return sample.values("length")[tagged().rows[capture]]; }
};

// Tables with many rows for each group hold the groups with most fish.
inline constexpr std::size_t kMostGroups = 1000;
inline constexpr std::size_t kMostDrawnGroups = 60;

// The statistics and the rows skipped. `candidate` is the index of the model reported.
void report_fit(Report& report, std::size_t candidate);
void report_estimates(Report& report);
void report_population(Report& report);
// Returns the fish that have a whole curve.
std::vector<std::size_t> report_fish(Report& report);
void report_stocks(Report& report, const std::vector<OwnFit>& own_fits);
void report_effects(Report& report, const Pooling& pooling, const std::vector<OwnFit>& own_fits);
void report_validation(Report& report, const std::vector<Replicate>& replicates);

// "Cohort on K (C97 and C98)", for these coefficients; without `levels`, "Cohort on K".
std::vector<std::string> terms_in_words(const StandardCurve* curve, const std::vector<Coefficient>& coefficients,
                                        bool levels);

Row ranking_row(const Study& study, std::size_t index, const Outcome& outcome, bool validated);
void report_ranking(Report& report, const Study& study, const std::vector<Outcome>& outcomes, bool validated);
// `modelTerms`, for every candidate or only for one.
void report_terms(Report& report, const Study& study, std::optional<std::size_t> only);

void report_model_asymptotes(Report& report, const Study& study, const std::vector<Outcome>& outcomes);
void report_poorly_predicted(Report& report, const std::vector<Outcome>& outcomes);
// `firstLengthPaths`, under the curve of this solution.
void report_paths(Report& report, const Solution& solution, const std::vector<std::size_t>& named);

// `other` has the same predictors and another curve.
void report_other_curve(Report& report, const Solution& other);

}  // namespace annuli::mixed
