#include "methods/mixed/optima.hpp"

#include "methods/mixed/starts.hpp"

namespace annuli::mixed {
namespace {

using Eigen::VectorXd;

// The first subsample, the factor by which each is larger than the last, and the optima kept from one to the next. A
// larger sample or more optima would miss the best less often, and take longer.
constexpr std::size_t kScreeningSize = 400;
constexpr std::size_t kSubsampleGrowth = 24;
constexpr std::size_t kMostFollowed = 4;
// In log-likelihood, scaled to the size of the subsample. Tolerances: on a subsample, and for a start.
constexpr double kSubsampleTolerance = 2e-3;
constexpr double kStartTolerance = 0.1;
// An optimum this far behind on a subsample is dropped, as very unlikely to lead on all the fish.
constexpr double kMostDeficit = 150;
// Above this share of fish with unreliable integrals, the lesser optima are ignored.
constexpr double kMostUnreliableForOtherOptima = 0.01;

Starts screened(const Problem& problem, Starts starts) {
  for (std::size_t size = kScreeningSize; 2 * size < problem.histories.size(); size *= kSubsampleGrowth) {
    const Problem subsample = subsampled(problem, size);
    const double scale = fish_in(problem) / static_cast<double>(subsample.histories.size());
    const std::vector<Optimum> optima = distinct_optima(subsample, starts, scale, kSubsampleTolerance);
    if (!optima.empty()) starts.clear();
    for (const Optimum& optimum : optima) starts.push_back(optimum.unknowns);
  }
  return starts;
}

// Starts for this problem: the approximate optima, near `full_optimum`, of the models that lack one parameter's
// predictors.
Starts reduced_optima(const Problem& problem, const VectorXd& full_optimum) {
  Starts starts;
  for (int parameter = 0; parameter < 3; ++parameter) {
    Model model = problem.model;
    if (model.terms[parameter].empty()) continue;
    model.terms[parameter].clear();
    const Problem reduced = make_problem(*problem.tagged, model);
    const Problem subsample =
        2 * kScreeningSize < reduced.histories.size() ? subsampled(reduced, kScreeningSize) : reduced;
    const double scale = fish_in(problem) / static_cast<double>(subsample.histories.size());
    for (const Optimum& optimum :
         distinct_optima(subsample, {projected_unknowns(problem, full_optimum, reduced)}, scale, kStartTolerance)) {
      starts.push_back(projected_unknowns(reduced, optimum.unknowns, problem));
    }
  }
  return starts;
}

}  // namespace

std::vector<Optimum> distinct_among(const Problem& problem, std::vector<Optimum> reached, double scale) {
  // In log-likelihood. A fit that did not converge has no standard errors, so it must lead clearly.
  constexpr int kUnconvergedHandicap = 3;
  const auto handicapped_value = [&](const Optimum& one) {
    return one.value + (one.converged ? 0 : kUnconvergedHandicap * scale);
  };
  std::stable_sort(reached.begin(), reached.end(),
                   [&](const Optimum& a, const Optimum& b) { return handicapped_value(a) < handicapped_value(b); });
  std::vector<Optimum> optima;
  double last = -HUGE_VAL;
  for (const Optimum& one : reached) {
    const bool is_far_behind = scale > 1 && one.value > reached.front().value + kMostDeficit * scale;
    if (optima.size() == kMostFollowed || is_far_behind) break;
    if (std::abs(one.value - last) > (problem.by_quadrature ? kSameByQuadrature : kSameOptimum) * scale)
      optima.push_back(one);
    last = one.value;
    // With so many unreliable integrals, the other optima are artefacts of the approximation.
    if (reached.front().unreliable_share > kMostUnreliableForOtherOptima) break;
  }
  return optima;
}

std::vector<Optimum> distinct_optima(const Problem& problem, const Starts& starts, double scale, double tolerance) {
  std::vector<Optimum> reached;
  for (const VectorXd& start : starts) {
    Likelihood likelihood(problem);
    const Descent descent = likelihood.maximise(start, {.tolerance = tolerance * scale});
    if (!std::isfinite(descent.least)) continue;
    reached.push_back(
        {descent.best, descent.least, descent.converged, likelihood.unreliable_count() / fish_in(problem)});
  }
  return distinct_among(problem, std::move(reached), scale);
}

std::vector<Optimum> screened_search(const Problem& problem, const Starts& starts, const Starts& sure_starts) {
  Starts promising = screened(problem, starts);
  promising.insert(promising.end(), sure_starts.begin(), sure_starts.end());
  return distinct_optima(problem, promising, 1, kFineTolerance);
}

// Where there are several optima, starts that treat all groups alike may miss the highest.
std::vector<Optimum> wide_search(const Problem& problem, const Starts& sure_starts) {
  std::vector<Optimum> optima = screened_search(problem, starting_points(problem), sure_starts);
  if (optima.size() < 2 || !sure_starts.empty()) return optima;
  const Starts starts = reduced_optima(problem, optima.front().unknowns);
  if (starts.empty()) return optima;
  for (Optimum& optimum : screened_search(problem, starts, {})) optima.push_back(std::move(optimum));
  return distinct_among(problem, std::move(optima), 1);
}

}  // namespace annuli::mixed
