// Which parameters differ between groups: every subset is fitted, and step-down tests choose one.
#pragma once

#include "data/estimate.hpp"
#include "methods/curve/fit.hpp"

namespace annuli::curve {

struct GroupTest {
  int step;
  std::string parameter;  // "all" for all-differ against none-differ.
  double f = kNone;       // None where the test is of the likelihood ratio.
  double df1;
  double df2;
  double p;  // Of the F test, if there is one.
  double chi_squared;
  double likelihood_ratio_p;
  double design_effect = kNone;  // The mean over the contrasts tested.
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
