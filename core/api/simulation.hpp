// What a method's simulator gives the library.
#pragma once

#include <string>

#include "api/table.hpp"
#include "data/simulated.hpp"

namespace annuli {

struct Simulation {
  Table fish;            // Columns named after their roles.
  Table truth;           // A row a parameter: `value`, and the fields that pick its row of `estimates` (or of `table`).
  Table curve;           // The true mean `length` by `age`.
  std::string fit_spec;  // JSON: the options with which a fit estimates this truth.
};

// "A", "B", ...; no field at all for a single group.
inline Cell group_letter(int group, int groups) {
  return groups > 1 ? Cell(std::string(1, static_cast<char>('A' + group))) : Cell();
}

inline Row columns_of(const LengthCount& row) {
  return {{"year", row.year}, {"age", row.age}, {"length", row.length}, {"count", row.count}};
}

}  // namespace annuli
