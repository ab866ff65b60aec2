#include "methods/mixed/problem.hpp"

#include <numeric>

namespace annuli::mixed {
namespace {

constexpr double kKeptOfEachLevel = 25;  // Histories, so that a subsample can estimate every coefficient.

std::vector<int> free_pairs(const Model& model) {
  std::vector<int> pairs;
  for (int pair = 0; pair < (model.correlated ? 6 : 3); ++pair) {
    if (model.random[kPairs[pair].row] && model.random[kPairs[pair].column]) pairs.push_back(pair);
  }
  return pairs;
}

// `problem` has no histories yet.
Problem with_histories(Problem problem, const std::vector<bool>& held_out) {
  const Tagged& tagged = *problem.tagged;
  const Classes& patterns = problem.design->patterns;
  std::vector<std::uint32_t> next(patterns.example.size() + 1);
  for (const std::uint32_t pattern : patterns.of_fish) ++next[pattern + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<std::uint32_t> order(tagged.fish.size());
  for (std::uint32_t fish = 0; fish < order.size(); ++fish) order[next[patterns.of_fish[fish]]++] = fish;

  std::vector<History>& histories = problem.histories;
  problem.history_of_fish.resize(order.size());
  std::uint32_t record = 0;
  for (const std::uint32_t index : order) {
    const Fish& fish = tagged.fish[index];
    const History history{fish.first, !held_out.empty() && held_out[index] ? 1 : fish.count, patterns.of_fish[index],
                          1};
    if (!histories.empty() && fish.record == record && histories.back().pattern == history.pattern &&
        histories.back().count == history.count) {
      ++histories.back().weight;
    } else {
      histories.push_back(history);
    }
    record = fish.record;
    problem.history_of_fish[index] = histories.size() - 1;
  }
  return problem;
}

}  // namespace

Problem make_problem(const Tagged& tagged, const Model& model) {
  const auto design = std::make_shared<const Design>(make_design(tagged, model.terms));
  return with_histories({&tagged, model, design, free_pairs(model)}, {});
}

Problem withholding(const Problem& problem, const std::vector<bool>& held_out) {
  return with_histories({problem.tagged, problem.model, problem.design, problem.pairs, {}, {}, problem.by_quadrature},
                        held_out);
}

Problem subsampled(const Problem& problem, std::size_t size) {
  // Recaptures tell of the variation between fish, and ages far from the mean of the shape of the curve.
  const auto importance = [&](const History& history) {
    double sum = 0;
    for (const Capture& capture : problem.captures_of(history)) sum += 1 + capture.age * capture.age;
    return history.weight * sum;
  };
  std::vector<double> importance_of_column(problem.coefficients());
  for (const History& history : problem.histories) {
    const double of_history = importance(history);
    for (const Entry& entry : problem.design->row(history.pattern))
      importance_of_column[entry.coefficient] += of_history;
  }
  Problem subsample{problem.tagged, problem.model, problem.design, problem.pairs, {}, {}, problem.by_quadrature};
  // A systematic sample: the histories are sorted, so it is balanced in their number of captures, age and length.
  double due = 0.5;
  for (History history : problem.histories) {
    double rate = static_cast<double>(size) / importance_of_column[0];
    for (const Entry& entry : problem.design->row(history.pattern)) {
      rate = std::max(rate, kKeptOfEachLevel / importance_of_column[entry.coefficient]);
    }
    const double chance = std::min(1.0, rate * importance(history));
    due += chance;
    if (due < 1) continue;
    due -= 1;
    history.weight /= chance;
    subsample.histories.push_back(history);
  }
  return subsample;
}

ShapedCurve curve_of(const Problem& problem, const Eigen::VectorXd& unknowns) {
  const StandardCurve* form = problem.model.curve;
  return {form, problem.has_shape() ? unknowns[problem.shape_index()] : shape_within_richards(form)};
}

Spread spread_of(const Problem& problem, const Eigen::VectorXd& unknowns) {
  Spread spread{Eigen::Matrix3d::Zero(), 0};
  Eigen::Index index = problem.coefficients();
  for (const int pair : problem.pairs) spread.factor(kPairs[pair].row, kPairs[pair].column) = unknowns[index++];
  spread.variance = unknowns[index] * unknowns[index] + kLeastSigma * kLeastSigma;
  return spread;
}

Eigen::VectorXd unknowns_of(const Problem& problem, const Eigen::VectorXd& coefficients, const Spread& spread) {
  Eigen::VectorXd unknowns(problem.size());
  Eigen::Index index = problem.coefficients();
  unknowns.head(index) = coefficients.head(index);
  for (const int pair : problem.pairs) unknowns[index++] = spread.factor(kPairs[pair].row, kPairs[pair].column);
  unknowns[index] = std::sqrt(std::max(spread.variance - kLeastSigma * kLeastSigma, 0.0));
  return unknowns;
}

Eigen::VectorXd closest_unknowns(const Problem& problem, const std::function<Eigen::Vector3d(std::size_t)>& wanted,
                                 double shape, const Spread& spread) {
  Eigen::VectorXd coefficients = Eigen::VectorXd::Constant(problem.coefficients(), shape);
  coefficients.head(problem.shape_index()) = closest_coefficients(*problem.design, wanted);
  return unknowns_of(problem, coefficients, spread);
}

Eigen::VectorXd projected_unknowns(const Problem& from, const Eigen::VectorXd& unknowns, const Problem& to) {
  const auto wanted = [&](std::size_t fish) { return typical(from.row_of(fish), unknowns); };
  return closest_unknowns(to, wanted, curve_of(from, unknowns).shape, spread_of(from, unknowns));
}

}  // namespace annuli::mixed
