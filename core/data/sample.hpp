// The rows that reach a method: filtered, parsed and complete.
//
// Every value is finite. Ages and lengths are not negative, a count is a whole number of at least 1, a sampling weight
// is positive, and there is at least one row. Anything more that a method needs, it checks itself.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace annuli {

struct Column {
  std::string name;                 // Its header in the user's table, for messages.
  std::vector<double> values;       // For a category, indices into `labels`. For a date, the year and its fraction.
  std::vector<std::string> labels;  // In natural order, each used by some row. Empty for a column of numbers.

  bool is_category() const { return !labels.empty(); }
};

struct Sample {
  std::vector<std::uint32_t> lines;      // Each row's line in the user's file.
  std::map<std::string, Column> roles;   // By role: "age", "length", ...
  std::map<std::string, Column> extras;  // Further columns that the spec names, by the name it gives them.

  std::size_t size() const { return lines.size(); }
  bool has(const std::string& role) const { return roles.contains(role); }
  const std::vector<double>& values(const std::string& role) const { return roles.at(role).values; }

  // The role's value in one row, or `fallback` when no column has that role.
  double value_or(const std::string& role, std::size_t row, double fallback) const {
    return has(role) ? values(role)[row] : fallback;
  }

  // The role's values, or `fallback` in every row when no column has that role.
  std::vector<double> values_or(const std::string& role, double fallback) const {
    return has(role) ? values(role) : std::vector<double>(size(), fallback);
  }
};

// Rows that a method leaves out for one reason, which completes "6 rows ...", such as "have a length of 0".
struct SkippedRows {
  std::string reason;
  std::vector<std::uint32_t> lines;
};

}  // namespace annuli
