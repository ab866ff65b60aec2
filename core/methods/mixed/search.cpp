#include "methods/mixed/search.hpp"

#include "data/messages.hpp"
#include "methods/mixed/starts.hpp"

namespace annuli::mixed {
namespace {

using Eigen::VectorXd;
using Starts = std::vector<VectorXd>;

// The first subsample, the factor by which each is larger than the last, and the optima kept from one to the next. A
// larger sample or more optima would miss the best less often, and take longer.
constexpr std::size_t kScreeningSize = 400;
constexpr std::size_t kSubsampleGrowth = 24;
constexpr std::size_t kMostFollowed = 4;
// In log-likelihood, scaled to the size of the subsample. Tolerances: on a subsample, for a start, and on all fish.
constexpr double kSubsampleTolerance = 2e-3;
constexpr double kStartTolerance = 0.1;
constexpr double kFineTolerance = 1e-4;
// Optima this close count as one. Quadrature is noisier than the Laplace approximation.
constexpr double kSameOptimum = 0.05;
constexpr double kSameByQuadrature = 2;
// An optimum this far behind on a subsample is dropped, as very unlikely to lead on all the fish.
constexpr double kMostDeficit = 150;
// Above this share of fish with unreliable integrals, the lesser optima are ignored.
constexpr double kMostUnreliableForOtherOptima = 0.01;

struct Optimum {
  VectorXd unknowns;
  double value;
  bool converged;
  double unreliable_share;  // Of the fish.
};

double fish_in(const Problem& problem) { return static_cast<double>(problem.tagged->fish.size()); }

// The best first. `scale` is the number of fish for which each history stands.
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

std::vector<Optimum> search(const Problem& problem, const Starts& starts, const Starts& nested_starts) {
  Starts promising = screened(problem, starts);
  promising.insert(promising.end(), nested_starts.begin(), nested_starts.end());
  return distinct_optima(problem, promising, 1, kFineTolerance);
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

// Where there are several optima, starts that treat all groups alike may miss the highest.
std::vector<Optimum> wide_search(const Problem& problem, const Starts& nested_starts) {
  std::vector<Optimum> optima = search(problem, starting_points(problem), nested_starts);
  if (optima.size() < 2 || !nested_starts.empty()) return optima;
  const Starts starts = reduced_optima(problem, optima.front().unknowns);
  if (starts.empty()) return optima;
  for (Optimum& optimum : search(problem, starts, {})) optima.push_back(std::move(optimum));
  return distinct_among(problem, std::move(optima), 1);
}

// The optimum without correlations by the Laplace approximation, as a start for this problem.
Starts simpler_optimum(const Problem& problem) {
  Problem simpler = independent(problem);
  simpler.by_quadrature = false;
  const std::vector<Optimum> optima = wide_search(simpler, {});
  if (optima.empty()) return {};
  return {unknowns_of(problem, optima.front().unknowns, spread_of(simpler, optima.front().unknowns))};
}

struct Attempt {
  Fit fit;
  bool is_acceptable;
};

std::optional<Attempt> attempt(const Problem& problem, const std::vector<Optimum>& optima) {
  // In log-likelihood: a change in AIC of 1.
  constexpr double kRepeatTolerance = 0.5;
  if (optima.empty()) return std::nullopt;
  const Optimum& best = optima.front();
  Fit fit{solve_from(problem, best.unknowns), best.unknowns, {}, {}};
  if (!std::isfinite(fit.solution.value)) return std::nullopt;
  for (const Optimum& other : optima) {
    if (!other.converged || other.value <= best.value) continue;
    fit.other_optima.push_back(other.value - best.value);
    fit.other_unknowns.insert(fit.other_unknowns.end(), other.unknowns.begin(), other.unknowns.end());
  }
  const double unreliable_share = fit.solution.likelihood.unreliable_count() / fish_in(problem);
  // Solved afresh, fish that have two modes may take the other, and the value then differs.
  const bool repeatable = std::abs(fit.solution.value - best.value) <
                          std::max(kRepeatTolerance, kMostUnreliableByLaplace * fish_in(problem) / 2);
  const bool is_acceptable =
      fit.solution.converged && (problem.by_quadrature ? unreliable_share < kMostUnreliableByQuadrature
                                                       : unreliable_share < kMostUnreliableByLaplace && repeatable);
  return Attempt{std::move(fit), is_acceptable};
}

std::optional<Attempt> fit_by_laplace(const Problem& problem, Starts nested_starts) {
  if (problem.model.correlated) {
    for (const VectorXd& start : simpler_optimum(problem)) nested_starts.push_back(start);
  }
  return attempt(problem, wide_search(problem, nested_starts));
}

std::optional<Attempt> fit_by_quadrature(Problem problem, const Starts& nested_starts) {
  // Quadrature is too slow for all of them.
  constexpr int kStartsKept = 3;
  problem.by_quadrature = true;
  Starts starts = starting_points(problem);
  starts.resize(kStartsKept);
  for (const VectorXd& start : simpler_optimum(problem)) starts.push_back(start);
  return attempt(problem, search(problem, starts, nested_starts));
}

}  // namespace

Fit fit_model(const Problem& problem, Integration integration, const Starts& nested_starts) {
  std::optional<Attempt> best = integration == Integration::kQuadrature ? fit_by_quadrature(problem, nested_starts)
                                                                        : fit_by_laplace(problem, nested_starts);
  if (integration == Integration::kAutomatic && best && !best->is_acceptable &&
      problem.histories.size() <= kMostForQuadrature) {
    std::optional<Attempt> second = fit_by_quadrature(problem, nested_starts);
    if (second && second->is_acceptable) best = std::move(second);
  }
  if (!best) {
    throw Refusal(
        "No growth curve comes near these lengths. Check that the columns of age and length are the right ones, and "
        "look for values that are many times too large.");
  }
  return std::move(best->fit);
}

}  // namespace annuli::mixed
