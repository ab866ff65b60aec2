#pragma once

#include <list>
#include <string>
#include <utility>
#include <vector>

#include "api/table.hpp"
#include "api/warning.hpp"
#include "data/sample.hpp"

namespace annuli {

struct Result {
  bool converged = true;
  Row statistics;
  std::list<std::pair<std::string, Table>> tables;
  Warnings warnings;
  std::vector<SkippedRows> skipped;  // The library reports them together with the rows that it skipped itself.

  // The table of that name, new if need be. References to it stay valid.
  Table& table(const std::string& name) {
    for (auto& [known, table] : tables) {
      if (known == name) return table;
    }
    return tables.emplace_back(name, Table()).second;
  }
};

}  // namespace annuli
