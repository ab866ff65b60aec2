// Names and fields that the parts of the report share.
#pragma once

#include "api/table.hpp"
#include "methods/curve/analysis.hpp"

namespace annuli::curve {

inline Field group_field(const Data& data, std::size_t group, bool is_common = false) {
  return {"group", data.grouped && !is_common ? Cell(data.groups[group].label) : Cell()};
}

// "K (females)", or "the length at age 3".
inline std::string name_of(const Quantity& quantity, const Analysis& analysis, bool is_common) {
  const std::string name = quantity.kind == Quantity::kLengthAtAge ? "the length at age " + show(quantity.at)
                           : quantity.kind == Quantity::kAgeAtLength
                               ? "the age at length " + show(quantity.at)
                               : analysis.fit.model.design.curve.parameters[quantity.slot].name;
  return analysis.data.grouped && !is_common ? name + " (" + analysis.data.groups[quantity.group].label + ")" : name;
}

}  // namespace annuli::curve
