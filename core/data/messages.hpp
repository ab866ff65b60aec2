// What the core tells its user, and the pieces from which those sentences are made.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace annuli {

// Input that cannot be fitted. The message names the cause, and the line, column or option.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Severity : std::uint8_t {
  kNote,     // Worth knowing, but it does not change how the answer is read.
  kCaution,  // The answer stands, with a reservation.
  kSerious   // The headline number should not be used.
};

// A change of the spec that would mend what a warning reports.
struct Remedy {
  // std::monostate puts the option back to its default.
  using Setting = std::variant<std::monostate, bool, double, std::string, std::vector<std::string>>;

  std::string label;                                     // For a button: "Estimate the correlations".
  std::vector<std::pair<std::string, Setting>> changes;  // By dotted key. Empty where there is no remedy.
};

// Says what happened, what it means for the answer and what to try. A message that must name an option writes
// `the option "key"`, which the page replaces by the label of its control.
struct Warning {
  std::string code;
  Severity severity;
  std::string message;
  Remedy remedy;
};
using Warnings = std::vector<Warning>;

// Outliers are usual in a large real sample, and distort the fit only when they are many or the sample is small.
inline Severity severity_of_outliers(double outliers, double fish) {
  constexpr double kHarmlessShare = 0.002;
  return outliers > kHarmlessShare * fish ? Severity::kCaution : Severity::kNote;
}

// "0.1973", "550.8", "20019": `digits` significant digits, but never fewer than the whole part has.
std::string show(double value, int digits = 4);

// "1 row", "6 rows".
std::string counted(double count, const std::string& one, const std::string& many);

// "a, b and c"; past `most` items, "a, b and 7 more".
std::string listed(const std::vector<std::string>& items, std::size_t most = 10, const std::string& last = "and");

// "line 4", "lines 4, 9 and 12".
std::string listed_lines(const std::vector<std::uint32_t>& lines);

}  // namespace annuli
