// What the models of a ranking say of the same groups and the same fish: Figures 2, 6 and 7 of Vincenzi et al. (2020).
#pragma once

#include "methods/mixed/groups.hpp"
#include "methods/mixed/outcome.hpp"

namespace annuli::mixed {

// As many as a plot can tell apart by colour.
inline constexpr std::size_t kMostCommonGroups = 8;

// The typical Linf of the largest of these groups.
std::vector<CheckedEstimate> common_asymptotes(const Solution& solution, const Groups& groups, double level);

struct PoorlyPredicted {
  std::size_t models;   // That have the fish among their worst.
  HeldOutLength worst;  // The length that most of them miss most, with the mean of their predictions of it.
};

// Up to kWorstListed fish, by the number of converged models and then by the error.
std::vector<PoorlyPredicted> poorly_predicted(const std::vector<Outcome>& outcomes);

// A fish's lengths at these ages, by the model refitted with only its first length. Empty unless that converges.
std::vector<PredictedLength> path_from_first_length(const Solution& solution, std::size_t fish,
                                                    const std::vector<double>& ages, double level);

}  // namespace annuli::mixed
