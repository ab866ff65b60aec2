// The rows that reach a method: filtered, parsed and complete.
//
// Every value is finite, but for the gaps in a covariate, in columns of age readings and those that Plan::gaps allows.
// Ages and lengths are not negative, a count is a whole number of at least 1, a sampling weight
// is positive, and there is at least one row. Anything more that a method needs, it checks itself.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace annuli {

struct Column {
  std::string name;                 // Its header in the user's table, for messages.
  std::vector<double> values;       // For a category, indices into `labels`. For a date, the year and its fraction.
  std::vector<std::string> labels;  // In natural order, each used by some row. Empty for a column of numbers.
  std::string unit;                 // Where it is known: "mm", "kg", "days", "years", ...

  bool is_category() const { return !labels.empty(); }
};

struct Sample {
  std::vector<std::uint32_t> lines;      // Each row's line in the user's file.
  std::map<std::string, Column> roles;   // By role: "age", "length", ...
  std::map<std::string, Column> extras;  // Further columns that the spec names, by the name it gives them.

  // Columns that look like hauls, as codes from 0 and NaN for none. Only where no cluster is named.
  std::vector<Column> suspects;
  // All the fish that were measured, aged or not, where some were not aged or a subsample is declared. Its roles are
  // `length`, `count`, `phase`, and perhaps `cluster`, `stratum` and `samplingWeight`. It shares the codes and labels
  // of this sample's clusters and strata, so a label may have no row in one of the two.
  std::shared_ptr<const Sample> measured;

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

// The role `phase`. A trawl survey lists its aged fish apart from the catch that they were taken from.
inline constexpr double kMeasuredOnly = 1;
inline constexpr double kAgedOnly = 2;
inline constexpr double kMeasuredAndAged = 3;

// Rows that a method leaves out for one reason, which completes "6 rows ...", such as "have a length of 0".
struct SkippedRows {
  std::string reason;
  std::vector<std::uint32_t> lines;
};

}  // namespace annuli
