#include "methods/curve/groups.hpp"

#include <algorithm>

#include "inference/hypothesis_tests.hpp"

namespace annuli::curve {
namespace {

constexpr double kSignificance = 0.05;

GroupTest test(int step, const std::string& parameter, const Fit& smaller, const Fit& larger) {
  const double n = larger.model.fish;
  const double gain = std::max(0.0, smaller.optimum.objective - larger.optimum.objective);
  const double relative = is_exact(smaller) ? 0 : gain / (n * likelihood_unit(larger.model, larger.optimum.objective));
  const double df = smaller.df() - larger.df();
  const auto ratio = inference::likelihood_ratio_test(n * std::log1p(relative), df);
  const auto f = larger.model.design.errors == Errors::kCv ? inference::HypothesisTest{kNone, ratio.p}
                                                           : inference::f_test(relative, df, larger.df());
  return {step, parameter, f.statistic, df, larger.df(), f.p, ratio.statistic, ratio.p};
}

void step_down(const Design& design, GroupComparison& comparison) {
  std::vector<GroupTest>& tests = comparison.tests;
  ParameterSet& current = comparison.chosen = design.free();
  tests.push_back(test(0, "all", comparison.with({}), comparison.with(current)));
  if (tests.back().p > kSignificance) {
    tests.back().made_common = true;
    current.reset();
  }
  for (int step = 1; current.any(); ++step) {
    std::optional<std::pair<std::size_t, int>> weakest;
    for (int slot = 0; slot < design.size(); ++slot) {
      if (!current[slot]) continue;
      const Fit& without = comparison.with(ParameterSet(current).reset(slot));
      tests.push_back(test(step, design.curve.parameters[slot].name, without, comparison.with(current)));
      if (tests.back().p > (weakest ? tests[weakest->first].p : kSignificance)) weakest = {tests.size() - 1, slot};
    }
    if (!weakest) return;
    tests[weakest->first].made_common = true;
    current.reset(weakest->second);
  }
}

}  // namespace

const Fit& GroupComparison::with(ParameterSet by_group) const {
  return *std::find_if(subsets.begin(), subsets.end(), [&](const Fit& fit) { return fit.model.per_group == by_group; });
}

GroupComparison compare_groups(Design design, const Data& data) {
  GroupComparison comparison;
  // In counting order each subset comes after those inside it, and so can start from them.
  for (unsigned bits = 0; bits < 1U << design.size(); ++bits) {
    design.by_group = bits;
    if ((design.by_group & ~design.free()).any()) continue;
    std::vector<const Fit*> nested;
    for (int slot = 0; slot < design.size(); ++slot) {
      if (design.by_group[slot]) nested.push_back(&comparison.with(ParameterSet(bits).reset(slot)));
    }
    comparison.subsets.push_back(fit_design(design, data, nested));
  }
  step_down(design, comparison);
  return comparison;
}

}  // namespace annuli::curve
