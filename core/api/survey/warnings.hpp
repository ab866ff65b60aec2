// What a user must know before trusting a survey fit. Each function adds its warnings only where they apply.
#pragma once

#include "api/posterior_report.hpp"
#include "api/survey/report.hpp"

namespace annuli::survey {

void warn_of_fractional_ages(Warnings& warnings, const Intake& intake);

// Of draws that have no Fmax or no F0.1.
void warn_of_yield(Warnings& warnings, const Fitted& fit, const YieldPosterior& posterior);

// Of a calendar year that divides one season's fish.
void warn_of_year_class(Warnings& warnings, Spawning spawning, std::span<const Fitted> fits);

void warn_of_asymptote(Warnings& warnings, const Fitted& best, const Survey& survey);

// Says what it means when each of the quantity's bounds truncates its posterior. It is the model's `parameter`.
void advise_on_bounds(Quantity& quantity, const Model& model, std::size_t parameter, const UserPriors& user);

// Of parameters that the data leave to their priors. `overlaps` are from report_posterior().
void warn_of_priors(Warnings& warnings, const Fitted& fit, const Survey& survey, std::span<const Quantity> quantities,
                    const std::vector<double>& overlaps);

// For the warnings about a model that does not rank first, since the headline estimates do not come from it.
void lower_severity(std::span<Warning> warnings);

void warn_of_ranking(Warnings& warnings, std::span<const Fitted> fits, std::span<const inference::Rank> ranks);

void warn_of_pareto_k(Warnings& warnings, std::span<const Fitted> fits, const CellSample& sample);

// Of a second peak, nearly as high, that the chains did not reach.
void warn_of_other_peaks(Warnings& warnings, const Fitted& fit);

// Of a curve of four parameters or more whose chains did not converge.
void warn_of_flexible_curve(Warnings& warnings, const GrowthCurve& curve, const UserPriors& user);

// Of a prior on L0 in models whose age 0 is not birth.
void warn_of_birth(Warnings& warnings, std::span<const Fitted> fits, const Survey& survey);

// Of the seasons, by name, that are too small to fit alone.
void warn_of_thin_seasons(Warnings& warnings, const std::vector<std::string>& seasons);

void warn_of_outliers(Warnings& warnings, const Fitted& fit, const Sample& rows, const CellSample& sample,
                      std::span<const FishCell> shown);

// Of fish of age 0 that were caught before the spawning season.
void warn_of_early_catch(Warnings& warnings, Spawning spawning, const CellSample& sample);

// Of a sample that is stratified, clustered or truncated, which this method cannot allow for.
void warn_of_design(Warnings& warnings, const Sample& sample);

}  // namespace annuli::survey
