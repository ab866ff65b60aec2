// The refusal of bad input, and the pieces from which refusals and warnings are made.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace annuli {

// Input that cannot be fitted. The message names the cause, and the line, column or option.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// "0.1973", "550.8", "20019": `digits` significant digits, but never fewer than the whole part has.
std::string show(double value, int digits = 4);

// "1 row", "6 rows".
std::string counted(double count, const std::string& one, const std::string& many);

// "a, b and c"; past `most` items, "a, b and 7 more".
std::string listed(const std::vector<std::string>& items, std::size_t most = 10, const std::string& last = "and");

// "line 4", "lines 4, 9 and 12".
std::string listed_lines(const std::vector<std::uint32_t>& lines);

}  // namespace annuli
