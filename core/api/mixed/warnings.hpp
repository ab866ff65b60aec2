// What a user must know before trusting a mixed fit. Each function adds its warnings to the report where they apply.
#pragma once

#include "api/mixed/report.hpp"
#include "data/asymptotes.hpp"
#include "methods/mixed/variation.hpp"

namespace annuli::mixed {

using Names = std::vector<std::string>;

// Of tags left out, predictors that may be codes, and too few recaptures.
void warn_of_data(Report& report);

// Of no convergence, several optima, and doubtful integration.
void warn_of_search(Report& report, const Outcome& outcome);

void warn_of_asymptotes(Report& report, std::vector<GroupAsymptote> asymptotes);

// `at_zero` names the parameters that do not vary, and `unlimited` the estimates that lack a limit.
void warn_of_variation(Report& report, const Variation& variation, const Names& at_zero, const Names& unlimited);

// Of terms that are aliased, or that the data cannot support.
void warn_of_terms(Report& report);

void warn_of_candidates(Report& report, const std::vector<Outcome>& outcomes);
void warn_of_no_validation(Report& report);
void warn_of_validation(Report& report, const ValidationScore& mean, std::size_t replicates);
void warn_of_unlisted_groups(Report& report);
void warn_of_unusual_fish(Report& report, const Names& tags);
void warn_of_missing_tags(Report& report, const Names& tags);
void warn_of_unlisted_fish(Report& report, std::size_t fish_listed);

}  // namespace annuli::mixed
