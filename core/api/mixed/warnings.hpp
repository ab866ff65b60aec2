// What a user must know before trusting a mixed fit. Each function adds its warnings to the report where they apply.
#pragma once

#include "api/mixed/report.hpp"
#include "data/asymptotes.hpp"
#include "methods/mixed/variation.hpp"

namespace annuli::mixed {

using Names = std::vector<std::string>;

void warn(Report& report, const std::string& code, Severity severity, const std::string& message, Remedy remedy = {});

// Of tags left out, predictors that may be codes, too few recaptures, and tags that look like stocks.
void warn_of_data(Report& report);

// Of no convergence, several optima, and doubtful integration.
void warn_of_search(Report& report, const Outcome& outcome);

Remedy use_quadrature(const Report& report);

// No remedy where the correlations are estimated already, or cannot be.
Remedy estimate_correlations(const Report& report);

// A fall in AIC that leaves no doubt: the chi-squared test of three correlations has p = 0.001 at about this.
inline constexpr double kClearGain = 10;

void warn_of_asymptotes(Report& report, std::vector<GroupAsymptote> asymptotes);

// `at_zero` names the parameters that do not vary, and `unlimited` the estimates that lack a limit.
void warn_of_variation(Report& report, const Variation& variation, const Names& at_zero, const Names& unlimited);

// Of a shape that the data do not determine, or that cuts the curve off among the fish.
void warn_of_shape(Report& report, const Estimate& shape);

// Of terms that are aliased, or that the data cannot support.
void warn_of_terms(Report& report);

void warn_of_unlisted_groups(Report& report);
void warn_of_unusual_fish(Report& report, const Names& tags);
void warn_of_missing_tags(Report& report, const Names& tags);
void warn_of_unlisted_fish(Report& report, std::size_t fish_listed);

// These are in report/ranking_warnings.cpp.
void warn_of_candidates(Report& report, const std::vector<Outcome>& outcomes);
// Of candidates that are less likely than one inside them.
void warn_of_lower_peaks(Report& report, const Study& study, const std::vector<Outcome>& outcomes);
void warn_of_missing_paths(Report& report, const std::string& curve, const Names& tags);
void warn_of_no_validation(Report& report);
void warn_of_validation(Report& report, const ValidationScore& mean, std::size_t replicates);

// These are in report/stock_warnings.cpp. The first is of too few stocks, own fits and intervals that are missing,
// unusual stocks, and scatter that is not as the model has it.
void warn_of_stocks(Report& report, const Pooling& pooling, const std::vector<OwnFit>& own_fits);
// Of correlations that the model lacks, and of the parameters named, which seem not to vary.
void warn_of_stock_variation(Report& report, const Names& at_zero);

}  // namespace annuli::mixed
