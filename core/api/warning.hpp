// What a user must know about a result.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "data/messages.hpp"

namespace annuli {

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

}  // namespace annuli
