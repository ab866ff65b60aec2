// Which parameters differ between groups: every subset is fitted, and step-down tests choose one.
#pragma once

#include "data/estimate.hpp"
#include "methods/curve/search.hpp"

namespace annuli::curve {

struct GroupTest {
  int step;
  std::string parameter;  // "all" for all-differ against none-differ.
  double f = kNone;       // None under cv errors.
  double df1;
  double df2;
  double p;  // Of the F test; under cv errors, of the likelihood ratio.
  double chi_squared;
  double likelihood_ratio_p;
  bool made_common = false;
};

struct GroupComparison {
  std::vector<Fit> subsets;
  std::vector<GroupTest> tests;
  ParameterSet chosen;

  const Fit& with(ParameterSet by_group) const;
};

GroupComparison compare_groups(Design design, const Data& data);

}  // namespace annuli::curve
