#include "methods/mixed/population.hpp"

#include <numeric>

#include "data/estimate.hpp"
#include "numerics/distributions.hpp"

namespace annuli::mixed {
namespace {

// Korobov's lattice: the multiples of (1, a, a^2, a^3) modulo a prime, here with a = 450. The fifth multiplier,
// for the predictors, is the one that adds least to the lattice's worst-case error.
constexpr std::array<int, 5> kLattice{1, 450, 342, 750, 311};

std::vector<double> normal_scores() {
  std::vector<double> scores(Population::kMembers);
  for (int k = 0; k < Population::kMembers; ++k) scores[k] = normal_quantile((k + 0.5) / Population::kMembers);
  return scores;
}

// Empty where the fish are all of one length.
std::vector<double> ranks_of(const std::vector<double>& lengths) {
  // Of the mean length. Ranks within a smaller range reflect only the optimiser's tolerance.
  constexpr double kLeastRange = 1e-4;
  std::vector<int> order(lengths.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return lengths[a] < lengths[b]; });
  if (!(lengths[order.back()] - lengths[order.front()] > kLeastRange)) return {};
  std::vector<double> ranks(lengths.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = static_cast<double>(rank);
  return ranks;
}

}  // namespace

Population::Population(ShapedCurve curve, const Spread& spread, const std::vector<Eigen::Vector3d>& typicals)
    : curve_(curve) {
  static const std::vector<double> scores = normal_scores();
  for (int k = 0; k < kMembers; ++k) {
    // The shift puts the lattice's origin at the median, about which it is then symmetric.
    const auto lattice_index = [&](int dimension) { return (k * kLattice[dimension] + kMembers / 2) % kMembers; };
    const auto score = [&](int dimension) { return scores[lattice_index(dimension)]; };
    const Eigen::Vector3d& centre = typicals[(2 * lattice_index(4) + 1) * typicals.size() / (2 * scores.size())];
    const Eigen::Vector3d parameters = centre + spread.factor * Eigen::Vector3d(score(0), score(1), score(2));
    members_.push_back({std::exp(parameters[kLinf]), std::exp(parameters[kRate]), parameters[kLocation],
                        std::sqrt(spread.variance) * score(3)});
  }
}

std::vector<double> Population::lengths_at(double age) const {
  std::vector<double> lengths;
  lengths.reserve(members_.size());
  for (const Member& member : members_) {
    lengths.push_back(member.asymptote * curve_.share(member.rate * (age - member.location)));
  }
  return lengths;
}

std::pair<double, double> Population::middle_lengths(double age) const {
  std::vector<double> lengths = lengths_at(age);
  for (std::size_t k = 0; k < lengths.size(); ++k) lengths[k] += members_[k].error;
  // The 26th of 1021 from either end stands at 2.5 %; the mean of it and its neighbours is steadier from age to age.
  constexpr int kTail = 25;
  constexpr int kNeighbours = 4;
  const auto tail = [&](auto order) {
    std::nth_element(lengths.begin(), lengths.begin() + kTail + kNeighbours, lengths.end(), order);
    std::sort(lengths.begin(), lengths.begin() + kTail + kNeighbours, order);
    const auto first = lengths.begin() + kTail - kNeighbours;
    return std::accumulate(first, first + 2 * kNeighbours + 1, 0.0) / (2 * kNeighbours + 1);
  };
  const double low = tail(std::less<>());
  return {low, tail(std::greater<>())};
}

std::vector<RankPersistence> Population::rank_persistence(const std::vector<double>& ages) const {
  constexpr double kUpperQuartile = 0.75;
  std::vector<std::vector<double>> ranks;
  ranks.reserve(ages.size());
  for (const double age : ages) ranks.push_back(ranks_of(lengths_at(age)));
  constexpr double kCount = kMembers;
  std::vector<RankPersistence> persistence;
  for (std::size_t earlier = 0; earlier < ages.size(); ++earlier) {
    for (std::size_t later = earlier + 1; later < ages.size(); ++later) {
      persistence.push_back({earlier, later, kNone, kNone});
      if (ranks[earlier].empty() || ranks[later].empty()) continue;
      double squares = 0;
      double large = 0;
      double still = 0;
      for (int k = 0; k < kMembers; ++k) {
        squares += (ranks[earlier][k] - ranks[later][k]) * (ranks[earlier][k] - ranks[later][k]);
        large += ranks[earlier][k] >= kUpperQuartile * kCount;
        still += std::min(ranks[earlier][k], ranks[later][k]) >= kUpperQuartile * kCount;
      }
      persistence.back() = {earlier, later, 1 - 6 * squares / (kCount * (kCount * kCount - 1)), still / large};
    }
  }
  return persistence;
}

}  // namespace annuli::mixed
