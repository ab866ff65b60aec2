// What follows from the fitted curve and its scatter: weights at age, and what stock assessments take.
#pragma once

#include "methods/curve/analysis.hpp"

namespace annuli::curve {

// The quantities of the curve that the functions below need, with their intervals.
std::vector<Quantity> ingredients_of(const Analysis& analysis);

// The whole ages of one group's fish, thinned if they are many, and those of the option `predict`.
std::vector<double> weighing_ages(const Analysis& analysis, std::size_t group);

// The log of the length that has the mean weight: of E(L^power)^(1 / power). A normal length below 0 weighs nothing.
double log_power_mean(const LengthsAtAge& fish, double power);

// The mean of a L^b over the lengths of that age.
Estimate weight_at_age(const Analysis& analysis, const LengthWeight& relation, std::size_t group, double age);
// a Linf^b.
Estimate asymptotic_weight(const Analysis& analysis, const LengthWeight& relation, std::size_t group);

// Whether the curve is von Bertalanffy's, with or without seasons.
inline bool has_growth_performance(const Model& model) { return model.design.curve.family.linear; }
// log10 K + 2 log10 Linf (Pauly & Munro 1984), with Linf multiplied by `length_factor`.
Estimate growth_performance(const Analysis& analysis, std::size_t group, double length_factor);

// The lower edges of length bins that hold nearly all the fish that the fit expects.
std::vector<double> transition_bins(const Analysis& analysis);
// That of the options, or else a round one that gives some dozens of bins.
double bin_width(const Options& options, const Data& data);
// The share of that age in each bin. The first and the last take the tails. Empty if the curve is not above 0 there.
std::vector<double> transition_shares(const Analysis& analysis, std::size_t group, double age,
                                      std::span<const double> edges);

// From the youngest to the oldest, at most about `most` of them.
std::vector<double> whole_ages(double youngest, double oldest, double most);

}  // namespace annuli::curve
