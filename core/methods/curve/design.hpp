// Which curve is fitted, and which of its parameters are fixed or differ between groups.
#pragma once

#include <bitset>

#include "growth/curve.hpp"
#include "methods/curve/cells.hpp"

namespace annuli::curve {

using ParameterSet = std::bitset<kMostParameters>;

struct Design {
  Curve curve;
  CurveConstants constants;
  Errors errors = Errors::kNormal;
  std::array<std::optional<double>, kMostParameters> fixed;
  ParameterSet by_group;

  int size() const { return static_cast<int>(curve.parameters.size()); }
  ParameterSet free() const;
  std::vector<std::string> names_of(ParameterSet set) const;
  std::size_t parameter_count(std::size_t groups) const { return free().count() + by_group.count() * (groups - 1); }
};

// Refuses names in `fixed` and `by_group` that the curve lacks. Unless `by_group` is given, all parameters differ.
Design design_for(const Options& options);

bool uses_reference_ages(const Options& options);

// Fills in the constants that depend on the data, and refuses data that cannot support the design.
Design suited_to(Design design, const Options& options, const Data& data);

}  // namespace annuli::curve
