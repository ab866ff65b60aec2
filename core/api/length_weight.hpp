// The role, tables and warnings of the length-weight relation, for the methods that take a weight.
#pragma once

#include "api/method.hpp"
#include "data/merged_points.hpp"
#include "growth/length_weight.hpp"

namespace annuli {

Role weight_role();

// `parameters` says what the rows of `lengthWeight` are.
std::vector<schema::Table> length_weight_tables(const char* parameters);

// `relations` are those of fit_length_weight(). The plot gets at most about `most_points`.
void report_length_weight(Result& result, const Sample& sample, std::span<const std::optional<LengthWeight>> relations,
                          double level, std::size_t most_points = kMostPlottedPoints);

}  // namespace annuli
