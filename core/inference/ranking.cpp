#include "inference/ranking.hpp"

#include <algorithm>

#include "data/moments.hpp"
#include "inference/wald.hpp"

namespace annuli::inference {

double aicc(double log_likelihood, double parameters, double observations) {
  const double spare = observations - parameters - 1;
  return spare > 0 ? aic(log_likelihood, parameters) + 2 * parameters * (parameters + 1) / spare : kNone;
}

std::vector<Rank> rank_models(std::span<const Score> scores) {
  std::vector<Rank> ranks(scores.size());
  for (std::size_t model = 0; model < ranks.size(); ++model) ranks[model] = {model, kNone, kNone};
  const auto standing = [&](const Rank& rank) {
    const auto [criterion, trusted] = scores[rank.model];
    return std::isfinite(criterion) ? std::pair(trusted ? 0 : 1, criterion) : std::pair(2, 0.0);
  };
  std::stable_sort(ranks.begin(), ranks.end(), [&](const Rank& a, const Rank& b) { return standing(a) < standing(b); });

  double total = 0;
  for (Rank& rank : ranks) {
    const auto [criterion, trusted] = scores[rank.model];
    if (!std::isfinite(criterion)) break;
    rank.delta = criterion - scores[ranks.front().model].criterion;
    rank.weight = trusted ? std::exp(-rank.delta / 2) : 0;
    total += rank.weight;
  }
  for (Rank& rank : ranks) rank.weight /= total > 0 ? total : 1;
  return ranks;
}

Estimate model_average(std::span<const WeightedEstimate> estimates, double critical_value) {
  Moments between;
  double within = 0;
  for (const auto& [weight, value, se] : estimates) {
    between.add(value, weight);
    within += weight * (se * se);
  }
  return wald(between.mean, std::sqrt(within + between.squares), critical_value);
}

}  // namespace annuli::inference
