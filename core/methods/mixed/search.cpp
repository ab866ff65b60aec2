#include "methods/mixed/search.hpp"

#include "data/messages.hpp"
#include "methods/mixed/starts.hpp"

namespace annuli::mixed {
namespace {

using Eigen::VectorXd;
using Starts = std::vector<VectorXd>;

constexpr std::size_t kScreeningSize = 400;
constexpr std::size_t kGrowth = 24;
constexpr std::size_t kMostFollowed = 4;
// In log-likelihood, as if the histories in use were all that there is.
constexpr double kRoughTolerance = 2e-3;
constexpr double kStartTolerance = 0.1;
constexpr double kFineTolerance = 1e-4;
constexpr double kSameOptimum = 0.05;
constexpr double kSameByQuadrature = 2;
constexpr double kHopeless = 150;
// Shares of the fish whose integrals are rough.
constexpr double kFewRough = 5e-4;
constexpr double kManyRough = 0.01;
constexpr double kTooRough = 0.05;

struct Optimum {
  VectorXd unknowns;
  double value;
  bool converged;
  double rough;  // A share of the fish.
};

double fish_in(const Problem& problem) { return static_cast<double>(problem.tagged->fish.size()); }

// The best first. `scale` is the number of fish for which each history stands.
std::vector<Optimum> distinct_among(const Problem& problem, std::vector<Optimum> reached, double scale) {
  // A descent that broke off has no standard errors to give, so it must lead clearly.
  const auto standing = [&](const Optimum& one) { return one.value + (one.converged ? 0 : 3 * scale); };
  std::stable_sort(reached.begin(), reached.end(),
                   [&](const Optimum& a, const Optimum& b) { return standing(a) < standing(b); });
  std::vector<Optimum> optima;
  double last = -HUGE_VAL;
  for (const Optimum& one : reached) {
    const bool hopeless = scale > 1 && one.value > reached.front().value + kHopeless * scale;
    if (optima.size() == kMostFollowed || hopeless) break;
    if (std::abs(one.value - last) > (problem.direct ? kSameByQuadrature : kSameOptimum) * scale) optima.push_back(one);
    last = one.value;
    // On so rough a surface, the other ends are no modes of the likelihood.
    if (reached.front().rough > kManyRough) break;
  }
  return optima;
}

std::vector<Optimum> distinct_optima(const Problem& problem, const Starts& starts, double scale, double tolerance) {
  std::vector<Optimum> reached;
  for (const VectorXd& start : starts) {
    Likelihood likelihood(problem);
    const Descent descent = likelihood.maximise(start, {.tolerance = tolerance * scale});
    if (!std::isfinite(descent.least)) continue;
    reached.push_back({descent.best, descent.least, descent.converged, likelihood.rough_fish() / fish_in(problem)});
  }
  return distinct_among(problem, std::move(reached), scale);
}

Starts screened(const Problem& problem, Starts starts) {
  for (std::size_t size = kScreeningSize; 2 * size < problem.histories.size(); size *= kGrowth) {
    const Problem thin = thinned(problem, size);
    const double scale = fish_in(problem) / static_cast<double>(thin.histories.size());
    const std::vector<Optimum> optima = distinct_optima(thin, starts, scale, kRoughTolerance);
    if (!optima.empty()) starts.clear();
    for (const Optimum& optimum : optima) starts.push_back(optimum.unknowns);
  }
  return starts;
}

std::vector<Optimum> search(const Problem& problem, const Starts& starts, const Starts& inherited) {
  Starts promising = screened(problem, starts);
  promising.insert(promising.end(), inherited.begin(), inherited.end());
  return distinct_optima(problem, promising, 1, kFineTolerance);
}

// Roughly the optima, near `peak`, of the models that lack the predictors of one parameter, as starts for this problem.
Starts reduced_optima(const Problem& problem, const VectorXd& peak) {
  Starts starts;
  for (int parameter = 0; parameter < 3; ++parameter) {
    Model model = problem.model;
    if (model.terms[parameter].empty()) continue;
    model.terms[parameter].clear();
    const Problem reduced = make_problem(*problem.tagged, model);
    const Problem thin = 2 * kScreeningSize < reduced.histories.size() ? thinned(reduced, kScreeningSize) : reduced;
    const double scale = fish_in(problem) / static_cast<double>(thin.histories.size());
    for (const Optimum& optimum :
         distinct_optima(thin, {carried_over(problem, peak, reduced)}, scale, kStartTolerance)) {
      starts.push_back(carried_over(reduced, optimum.unknowns, problem));
    }
  }
  return starts;
}

// Where there are several peaks, starts that treat all groups alike may miss the highest.
std::vector<Optimum> wide_search(const Problem& problem, const Starts& inherited) {
  std::vector<Optimum> optima = search(problem, starting_points(problem), inherited);
  if (optima.size() < 2 || !inherited.empty()) return optima;
  const Starts starts = reduced_optima(problem, optima.front().unknowns);
  if (starts.empty()) return optima;
  for (Optimum& optimum : search(problem, starts, {})) optima.push_back(std::move(optimum));
  return distinct_among(problem, std::move(optima), 1);
}

// The optimum without correlations by the Laplace approximation, as a start for this problem.
Starts simpler_optimum(const Problem& problem) {
  Problem simpler = independent(problem);
  simpler.direct = false;
  const std::vector<Optimum> optima = wide_search(simpler, {});
  if (optima.empty()) return {};
  return {unknowns_of(problem, optima.front().unknowns, spread_of(simpler, optima.front().unknowns))};
}

struct Attempt {
  Fit fit;
  bool sound;
};

std::optional<Attempt> attempt(const Problem& problem, const std::vector<Optimum>& optima) {
  if (optima.empty()) return std::nullopt;
  const Optimum& best = optima.front();
  Fit fit{settle(problem, best.unknowns), best.unknowns, {}, {}};
  if (!std::isfinite(fit.solution.value)) return std::nullopt;
  for (const Optimum& other : optima) {
    if (!other.converged || other.value <= best.value) continue;
    fit.other_optima.push_back(other.value - best.value);
    fit.other_unknowns.insert(fit.other_unknowns.end(), other.unknowns.begin(), other.unknowns.end());
  }
  const double rough = fit.solution.likelihood.rough_fish() / fish_in(problem);
  // Solved afresh, fish that have two modes may take the other, and the value then differs.
  const bool repeatable = std::abs(fit.solution.value - best.value) < std::max(0.5, kFewRough * fish_in(problem) / 2);
  const bool sound = fit.solution.converged && (problem.direct ? rough < kTooRough : rough < kFewRough && repeatable);
  return Attempt{std::move(fit), sound};
}

std::optional<Attempt> by_laplace(const Problem& problem, Starts inherited) {
  if (problem.model.correlated) {
    for (const VectorXd& start : simpler_optimum(problem)) inherited.push_back(start);
  }
  return attempt(problem, wide_search(problem, inherited));
}

std::optional<Attempt> by_quadrature(Problem problem, const Starts& inherited) {
  problem.direct = true;
  Starts starts = starting_points(problem);
  starts.resize(3);
  for (const VectorXd& start : simpler_optimum(problem)) starts.push_back(start);
  return attempt(problem, search(problem, starts, inherited));
}

}  // namespace

Fit fit_model(const Problem& problem, Integration integration, const Starts& inherited) {
  std::optional<Attempt> best =
      integration == Integration::kQuadrature ? by_quadrature(problem, inherited) : by_laplace(problem, inherited);
  if (integration == Integration::kAutomatic && best && !best->sound &&
      problem.histories.size() <= kMostForQuadrature) {
    std::optional<Attempt> second = by_quadrature(problem, inherited);
    if (second && second->sound) best = std::move(second);
  }
  if (!best) {
    throw Refusal(
        "No growth curve comes near these lengths. Check that the columns of age and length are the right ones, and "
        "look for values that are many times too large.");
  }
  return std::move(best->fit);
}

}  // namespace annuli::mixed
