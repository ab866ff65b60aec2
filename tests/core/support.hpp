// For tests that go through a method's spec and result.
#pragma once

#include <algorithm>
#include <catch2/catch.hpp>
#include <numeric>

#include "api/session.hpp"

namespace annuli::testing {

// A sample with each column of the table in the role of its name, and as an extra column too.
inline Sample sample_of(const Table& table) {
  Sample sample;
  sample.lines.resize(table.size());
  std::iota(sample.lines.begin(), sample.lines.end(), 2);
  for (const Table::Series& series : table.series()) {
    Column column{series.name, series.values, {}};
    std::map<double, double> codes;
    for (std::size_t row = 0; row < table.size() && series.kinds[row] == Cell::kText; ++row) {
      const auto [code, added] = codes.try_emplace(series.values[row], column.labels.size());
      if (added) column.labels.push_back(table.at(row, series.name).text);
      column.values[row] = code->second;
    }
    sample.roles[series.name] = sample.extras[series.name] = column;
  }
  return sample;
}

// A field of the one row that matches `where`; NaN for null.
inline double number_in(Result& result, const std::string& name, const Row& where, const std::string& field) {
  const Table& table = result.table(name);
  std::vector<Cell> found;
  for (std::size_t row = 0; row < table.size(); ++row) {
    const auto matches = [&](const Field& wanted) { return table.at(row, wanted.name) == wanted.cell; };
    if (std::all_of(where.begin(), where.end(), matches)) found.push_back(table.at(row, field));
  }
  REQUIRE(found.size() == 1);
  REQUIRE(found[0].kind != Cell::kAbsent);
  return found[0].kind == Cell::kNull ? kNone : found[0].number;
}

inline double statistic(const Result& result, const std::string& name) {
  const auto found = std::find_if(result.statistics.begin(), result.statistics.end(),
                                  [&](const Field& field) { return field.name == name; });
  REQUIRE(found != result.statistics.end());
  return found->cell.kind == Cell::kNull ? kNone : found->cell.number;
}

inline bool warns(const Warnings& warnings, const std::string& code) {
  return std::any_of(warnings.begin(), warnings.end(), [&](const Warning& warning) { return warning.code == code; });
}

}  // namespace annuli::testing
