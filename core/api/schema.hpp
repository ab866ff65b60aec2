// Declares a method's statistics and tables, with each column's kind and meaning. The TypeScript types, the number
// formats of the page, the command line's summary and docs/results.md are all made from this, and the tests hold
// results to it.
//
//   {"quantiles", "A row a residual.", {{"expected", kNumber, "Its normal quantile."}, {"residual", kNumber, "..."}}}
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <vector>

namespace annuli::schema {

enum Kind {
  kLength,       // In the unit of the lengths.
  kAge,          // In the unit of the ages.
  kParameter,    // In the unit of the quantity that the row names.
  kProbability,  // A p-value or a model's weight, which may be tiny.
  kCount,
  kYear,
  kIndex,  // A whole number that names something: a line, a model, a replicate.
  kNumber,
  kText,
  kFlag
};

// Flags, which combine with |.
enum Trait : unsigned {
  kOptional = 1,  // Absent where it does not apply. A table may be.
  kNullable = 2,  // Null where it applies but does not exist.
  kKey = 4,       // Says which row this is.
  kEstimate = 8,  // An estimate or a limit, whose digits follow the row's `se`.
  kSummary = 16   // Of a table: it answers the question, so the command line prints it.
};

// The name of the columns that a table has besides those declared, such as one for each parameter.
inline constexpr const char* kOtherColumns = "*";

struct Column {
  const char* name;
  Kind kind;
  const char* meaning;
  unsigned traits = 0;
};

using Columns = std::vector<Column>;
Columns operator+(Columns left, const Columns& right);

struct Table {
  const char* name;
  const char* meaning;
  Columns columns;
  unsigned traits = 0;
};

struct Result {
  Columns statistics;
  std::vector<Table> tables;
};

// With further tables.
Result operator+(Result result, const std::vector<Table>& tables);

// `estimate`, `se`, `lower` and `upper`. `traits` are added to the last three.
Columns estimate_columns(Kind kind, const char* meaning, unsigned traits = 0);

// `lower` and `upper`, beside a value of another name.
Columns limit_columns(Kind kind);

inline constexpr Column kFishCount{"n", kCount, "The fish in the fit."};
inline constexpr Column kLine{"line", kIndex, "The line of the file.", kKey};

// Adds `statistics` and `tables`, the library's own table `skipped` among them, to a method's description.
void describe(Result result, nlohmann::ordered_json& description);

}  // namespace annuli::schema
