#include "api/schema.hpp"

#include <array>
#include <nlohmann/json.hpp>

namespace annuli::schema {
namespace {

using Json = nlohmann::ordered_json;

Json described(const char* name, const char* meaning, unsigned traits) {
  constexpr std::array kTraits{"optional", "nullable", "key", "estimate", "summary"};
  Json description;
  description["name"] = name;
  description["meaning"] = meaning;
  for (std::size_t bit = 0; bit < kTraits.size(); ++bit) {
    if ((traits >> bit & 1) != 0) description[kTraits[bit]] = true;
  }
  return description;
}

Json described(const Columns& columns) {
  constexpr std::array kKinds{"length", "age",   "parameter", "probability", "count",
                              "year",   "index", "number",    "text",        "flag"};
  Json list = Json::array();
  for (const Column& column : columns) {
    list.emplace_back(described(column.name, column.meaning, column.traits))["kind"] = kKinds[column.kind];
  }
  return list;
}

}  // namespace

Columns operator+(Columns left, const Columns& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Result operator+(Result result, const std::vector<Table>& tables) {
  result.tables.insert(result.tables.end(), tables.begin(), tables.end());
  return result;
}

Columns limit_columns(Kind kind) {
  return {{"lower", kind, "The lower limit of its interval.", kEstimate | kNullable},
          {"upper", kind, "The upper limit.", kEstimate | kNullable}};
}

Columns estimate_columns(Kind kind, const char* meaning, unsigned traits) {
  Columns uncertainty = Columns{{"se", kind, "Its standard error.", kNullable}} + limit_columns(kind);
  for (Column& column : uncertainty) column.traits |= traits;
  return Columns{{"estimate", kind, meaning, kEstimate | kNullable}} + uncertainty;
}

void describe(Result result, Json& description) {
  result.tables.push_back(
      {"skipped",
       "A run of neighbouring rows that were left out. It holds up to 100,000 runs a reason; the warnings count all.",
       {{"reason", kText, "Why.", kKey},
        {"firstLine", kIndex, "The first line of the run."},
        {"lastLine", kIndex, "The last."}},
       kOptional});
  description["statistics"] = described(result.statistics);
  for (const Table& table : result.tables) {
    Json& one = description["tables"].emplace_back(described(table.name, table.meaning, table.traits));
    one["columns"] = described(table.columns);
  }
}

}  // namespace annuli::schema
