// Models ranked and averaged by an information criterion (Burnham & Anderson 2002).
#pragma once

#include <span>
#include <vector>

#include "data/estimate.hpp"

namespace annuli::inference {

inline double aic(double log_likelihood, double parameters) { return 2 * (parameters - log_likelihood); }

// NaN unless the observations outnumber the parameters by at least two.
double aicc(double log_likelihood, double parameters, double observations);

struct Score {
  double criterion;  // AIC, AICc or WAIC.
  bool trusted = true;
};

struct Rank {
  std::size_t model;  // An index into the scores.
  double delta;       // From the first of the ranking.
  double weight;      // Akaike's: exp(-delta / 2), scaled to sum to 1.
};

// The best first, and ties in the order given. Models that are not trusted come after, with a weight of 0. Those
// without a criterion come last, with no delta or weight.
std::vector<Rank> rank_models(std::span<const Score> scores);

// The same, given each model's score.
template <class Models, class ScoreOf>
std::vector<Rank> rank_models(const Models& models, ScoreOf score_of) {
  std::vector<Score> scores;
  scores.reserve(models.size());
  for (const auto& model : models) scores.push_back(Score{score_of(model)});
  return rank_models(scores);
}

struct WeightedEstimate {
  double weight;
  double value;
  double se;
};

// The weighted mean, with a Wald interval from the unconditional variance: the weighted mean of each model's variance
// and its squared distance from the average. The weights sum to 1.
Estimate model_average(std::span<const WeightedEstimate> estimates, double critical_value);

}  // namespace annuli::inference
