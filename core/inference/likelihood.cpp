#include "inference/likelihood.hpp"

namespace annuli::inference {
namespace {

// Summed afresh, so that a cell that only this cluster had gets a weight of exactly 0.
std::vector<double> weights_without(const Observations& observations, std::optional<std::size_t> cluster) {
  if (!cluster || observations.shares.empty()) return observations.weights;
  std::vector<double> weights(observations.weights.size());
  for (const ClusterShare& share : observations.shares) {
    if (share.cluster != *cluster) weights[share.cell] += share.weight;
  }
  return weights;
}

}  // namespace

Derived Likelihood::parameter(int place) const {
  return {quantity_of(Places<1>{place}, [](const auto& coordinates) { return coordinates[0]; }), links_[place]};
}

Objective Likelihood::objective(std::optional<std::size_t> left_out) const {
  std::vector<std::vector<double>> weights;
  weights.reserve(terms_.size());
  for (const Term& term : terms_) weights.push_back(weights_without(term.observations, left_out));
  const auto expand = [this, weights = std::move(weights)](const Eigen::VectorXd& point) {
    Expansion sum = zero_at(point);
    for (std::size_t i = 0; i < terms_.size(); ++i) terms_[i].add_loss(weights[i], sum);
    if (!std::isfinite(sum.value + sum.gradient.sum() + sum.hessian.sum())) sum.value = HUGE_VAL;
    return sum;
  };
  const auto size = static_cast<Eigen::Index>(links_.size());
  Objective objective{expand, [] {}, Eigen::MatrixXd::Identity(size, size), Eigen::VectorXd(size),
                      Eigen::VectorXd(size)};
  for (Eigen::Index k = 0; k < size; ++k) {
    objective.lower[k] = links_[k].least;
    objective.upper[k] = links_[k].most;
  }
  return objective;
}

Scores Likelihood::scores(const Eigen::VectorXd& point) const {
  Scores scores{Eigen::MatrixXd::Zero(point.size(), clusters_), Eigen::MatrixXd::Zero(point.size(), point.size())};
  for (const Term& term : terms_) {
    const auto& [weights, shares] = term.observations;
    const Eigen::MatrixXd by_cell = term.scores(point, weights.size());
    for (std::size_t i = 0; i < term.places.size(); ++i) {
      for (const ClusterShare& share : shares) {
        scores.by_cluster(term.places[i], share.cluster) += share.weight * by_cell(i, share.cell);
      }
      for (std::size_t j = 0; shares.empty() && j < term.places.size(); ++j) {
        for (std::size_t cell = 0; cell < weights.size(); ++cell) {
          if (weights[cell] == 0) continue;
          scores.unclustered(term.places[i], term.places[j]) += weights[cell] * by_cell(i, cell) * by_cell(j, cell);
        }
      }
    }
  }
  return scores;
}

}  // namespace annuli::inference
