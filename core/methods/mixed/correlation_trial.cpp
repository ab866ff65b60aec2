#include "methods/mixed/correlation_trial.hpp"

#include "data/estimate.hpp"

namespace annuli::mixed {
namespace {

using Eigen::VectorXd;

// The searches run on about this many fish. Their result is scored on all, or by quadrature on about kMostScored.
constexpr std::size_t kTrialByLaplace = 1500;
constexpr std::size_t kTrialByQuadrature = 200;
constexpr std::size_t kMostScored = 4000;
constexpr int kTrialExpansions = 25;
// A standard deviation of exactly 0 is a saddle of the likelihood, so the search starts a little off it.
constexpr double kLeastStartingDeviation = 0.03;

Problem at_most(const Problem& problem, std::size_t size) {
  return 2 * size < problem.histories.size() ? subsampled(problem, size) : problem;
}

double log_likelihood_at(const Problem& problem, const VectorXd& unknowns) {
  Likelihood likelihood(problem);
  if (!std::isfinite(likelihood.expand(unknowns).value)) return kNone;
  likelihood.accept();
  return likelihood.log_likelihood();
}

struct Trial {
  VectorXd unknowns;
  bool is_unreliable;
};

Trial descend_from(const Problem& problem, const VectorXd& start) {
  // In log-likelihood. Only a gain of several units of AIC matters.
  constexpr double kTolerance = 0.05;
  Likelihood likelihood(problem);
  const Descent descent = descend(likelihood.objective(), start,
                                  {.tolerance = kTolerance, .most_expansions = kTrialExpansions, .inexact = [&] {
                                     return problem.by_quadrature || likelihood.unreliable_count() > 0;
                                   }});
  return {descent.end.point, likelihood.unreliable_count() + likelihood.non_gaussian_count() > 0};
}

}  // namespace

// The Laplace approximation can understate a correlated model's AIC by hundreds. Where it shows signs of that,
// quadrature scores both models.
double aic_gain_from_correlations(const Solution& independent) {
  const Problem& plain = *independent.problem;
  Model model = plain.model;
  model.correlated = true;
  Problem correlated = make_problem(*plain.tagged, model);
  const double penalty = 2.0 * static_cast<double>(correlated.size() - plain.size());

  Spread spread = spread_of(plain, independent.unknowns);
  const VectorXd optimum = unknowns_of(correlated, independent.unknowns, spread);
  for (int k = 0; k < 3; ++k) spread.factor(k, k) = std::max(std::abs(spread.factor(k, k)), kLeastStartingDeviation);
  const VectorXd start = unknowns_of(correlated, independent.unknowns, spread);

  const Trial laplace = descend_from(at_most(correlated, kTrialByLaplace), start);
  const auto gain_at = [&](const Problem& scored, const VectorXd& unknowns) {
    return 2 * (log_likelihood_at(scored, unknowns) - log_likelihood_at(scored, optimum)) - penalty;
  };
  const double by_laplace = gain_at(correlated, laplace.unknowns);
  if (!laplace.is_unreliable || by_laplace <= 0 || plain.tagged->are_stocks()) return by_laplace;
  correlated.by_quadrature = true;
  return gain_at(at_most(correlated, kMostScored),
                 descend_from(at_most(correlated, kTrialByQuadrature), start).unknowns);
}

}  // namespace annuli::mixed
