#include "methods/mixed/across_models.hpp"

#include "data/asymptotes.hpp"
#include "data/moments.hpp"

namespace annuli::mixed {

std::vector<CheckedEstimate> common_asymptotes(const Solution& solution, const Groups& groups, double level) {
  const Problem& problem = *solution.problem;
  std::map<double, double> longest;  // Of all the groups that have one Linf.
  const auto longest_of = [&](const Group& group) -> double& {
    return longest[typical(group.row, solution.unknowns)[kLinf]];
  };
  for (const Group& group : groups.list) longest_of(group) = std::max(longest_of(group), group.longest);
  std::vector<CheckedEstimate> asymptotes;
  for (const std::size_t index : groups.largest(kMostCommonGroups)) {
    const Group& group = groups.list[index];
    CheckedEstimate checked = typical_estimates(solution, group.row, critical_value_of(problem, level))[kLinf];
    const GroupAsymptote asymptote{"", checked.estimate.value, longest_of(group) * problem.tagged->units.length};
    checked.supported = checked.supported && !asymptote.is_unusable();
    asymptotes.push_back(checked);
  }
  return asymptotes;
}

std::vector<PoorlyPredicted> poorly_predicted(const std::vector<Outcome>& outcomes) {
  std::map<std::size_t, std::vector<HeldOutLength>> of_fish;
  for (const Outcome& outcome : outcomes) {
    if (!outcome.summary.converged) continue;
    for (const HeldOutLength& length : outcome.worst) of_fish[length.fish].push_back(length);
  }
  std::vector<PoorlyPredicted> fish;
  for (const auto& [index, lengths] : of_fish) {
    std::map<std::size_t, Moments> of_capture;
    for (const HeldOutLength& length : lengths) of_capture[length.capture].add(length.predicted);
    const HeldOutLength& usual = *std::max_element(lengths.begin(), lengths.end(), [&](const auto& a, const auto& b) {
      return of_capture[a.capture].weight < of_capture[b.capture].weight;
    });
    fish.push_back(
        {lengths.size(), {index, usual.capture, usual.observed, of_capture[usual.capture].mean, kNone, kNone}});
  }
  const auto badness = [](const PoorlyPredicted& one) {
    return std::pair(one.models, std::abs(one.worst.observed - one.worst.predicted));
  };
  std::stable_sort(fish.begin(), fish.end(), [&](const auto& a, const auto& b) { return badness(a) > badness(b); });
  fish.resize(std::min(fish.size(), kWorstListed));
  return fish;
}

std::vector<PredictedLength> path_from_first_length(const Solution& solution, std::size_t fish,
                                                    const std::vector<double>& ages, double level) {
  const Problem& problem = *solution.problem;
  std::vector<bool> held_out(problem.tagged->fish.size());
  held_out[fish] = true;
  const Solution refitted = solve_from(withholding(problem, held_out), solution.unknowns);
  if (!refitted.converged) return {};
  Predictor predictor(refitted, critical_value_of(problem, level));
  const Individual individual = predictor.individual(fish);
  std::vector<PredictedLength> path;
  path.reserve(ages.size());
  for (const double age : ages) path.push_back(predictor.length(individual, problem.tagged->units.scaled_age(age)));
  return path;
}

}  // namespace annuli::mixed
