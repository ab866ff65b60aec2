#include "methods/curve/groups.hpp"

#include <algorithm>

#include "inference/hypothesis_tests.hpp"
#include "methods/curve/uncertainty.hpp"

namespace annuli::curve {
namespace {

constexpr double kSignificance = 0.05;

// Of the differences between groups that the smaller model lacks.
DesignEffects design_effects_between(const Fit& smaller, const Fit& larger) {
  const Layout& layout = larger.uncertainty->layout;
  Eigen::MatrixXd contrasts(layout.size(), static_cast<Eigen::Index>(larger.parameters() - smaller.parameters()));
  Eigen::Index next = 0;
  for (int slot = 0; slot < larger.model.design.size(); ++slot) {
    if (!larger.model.per_group[slot] || smaller.model.per_group[slot]) continue;
    const auto gradient_in = [&](std::size_t group) {
      const GroupCurve curve = larger.curve(group);
      if (smaller.model.per_group.any() || larger.model.common.any() || !larger.model.anchored)
        return layout.gradient_of(group, curve.parameter(slot));
      // Whole curves are the same if they are at as many ages as they have parameters. That holds without an asymptote
      // too.
      const Scales& scales = larger.model.scales;
      return layout.gradient_of(
          group, larger.model.design.curve.family.seasonal
                     ? curve.parameter(slot)
                     : curve.length(scales.youngest + scales.span * slot / (larger.model.design.size() - 1)));
    };
    for (std::size_t group = 1; group < larger.model.parts.size(); ++group)
      contrasts.col(next++) = (gradient_in(group) - gradient_in(0)).normalized();
  }
  return design_effects_of(*larger.uncertainty, contrasts);
}

// Groups that have few clusters of their own leave fewer degrees of freedom than all the clusters would.
double design_df(const Uncertainty& uncertainty) {
  const std::vector<double>& own = uncertainty.group_df;
  return std::max(1.0, std::min(uncertainty.df, own.size() * *std::min_element(own.begin(), own.end())));
}

GroupTest test(int step, const std::string& parameter, const Fit& smaller, const Fit& larger) {
  const double n = larger.model.fish;
  const double gain = std::max(0.0, smaller.optimum.objective - larger.optimum.objective);
  const double relative = is_exact(smaller) ? 0 : gain / (n * likelihood_unit(larger.model, larger.optimum.objective));
  const double df = smaller.df() - larger.df();
  const auto ratio = inference::likelihood_ratio_test(n * std::log1p(relative), df);
  if (follows_design(larger)) {
    const auto [sum, squares] = design_effects_between(smaller, larger);
    const auto adjusted = inference::rao_scott_test(n * relative, sum, squares, design_df(*larger.uncertainty));
    const auto scaled = inference::likelihood_ratio_test(ratio.statistic * adjusted.df1 / sum, adjusted.df1);
    return {step,       parameter,        adjusted.statistic, adjusted.df1, adjusted.df2,
            adjusted.p, scaled.statistic, scaled.p,           sum / df};
  }
  const auto f = larger.model.uses_likelihood_ratio() ? inference::HypothesisTest{kNone, ratio.p}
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
    comparison.subsets.push_back(full_fit(design, data, nested));
  }
  step_down(design, comparison);
  return comparison;
}

}  // namespace annuli::curve
