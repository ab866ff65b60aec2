// The groups for which results are given: fish that agree in every category that the model uses.
#pragma once

#include <optional>

#include "methods/mixed/problem.hpp"

namespace annuli::mixed {

struct Group {
  std::string label;     // Empty when all fish are one group.
  std::size_t fish = 0;  // Or stocks.
  std::size_t recaptured = 0;
  double lengths = 0;
  double youngest = HUGE_VAL;
  double oldest = -HUGE_VAL;
  double longest = 0;
  std::vector<Entry> row;  // The mean design row of its fish, so numeric predictors stand at the group's mean.
  std::vector<std::uint32_t> patterns;  // Of each of its fish, in the order of their predictors' values.
};

struct Groups {
  std::vector<Group> list;
  std::vector<std::uint32_t> of_fish;

  // The `most` groups with most fish, in their own order.
  std::vector<std::size_t> largest(std::size_t most) const;
};

// `also` is a category that divides the groups though it may be no predictor.
Groups groups_of(const Problem& problem, std::optional<std::size_t> also = {});

// By the categories of all the candidates, and so the same for each.
Groups common_groups(const Problem& problem, std::optional<std::size_t> also);

}  // namespace annuli::mixed
