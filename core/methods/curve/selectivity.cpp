#include "methods/curve/selectivity.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#include "numerics/quadrature.hpp"
#include "numerics/special.hpp"

namespace annuli::curve {
namespace {

double dome_at(const Selectivity& gear, double length) {
  const std::size_t next = std::upper_bound(gear.lengths.begin(), gear.lengths.end(), length) - gear.lengths.begin();
  if (next == 0) return gear.values.front();
  if (next == gear.lengths.size()) return gear.values.back();
  const double share = (length - gear.lengths[next - 1]) / (gear.lengths[next] - gear.lengths[next - 1]);
  return std::lerp(gear.values[next - 1], gear.values[next], share);
}

// The shortest and the longest fish that can be caught.
std::pair<double, double> range_of(const Selectivity& gear) {
  double least = gear.least;
  double most = gear.most;
  for (std::size_t i = 0; i < gear.values.size() && gear.values[i] == 0; ++i) least = std::max(least, gear.lengths[i]);
  for (std::size_t i = gear.values.size(); i > 0 && gear.values[i - 1] == 0; --i)
    most = std::min(most, gear.lengths[i - 1]);
  return {least, most};
}

// In standard scores. Between two edges the integrand is smooth, and beyond the last it is negligible.
std::vector<double> panel_edges(const Selectivity& gear, const LengthsAtAge& fish) {
  // From its peak, the normal density falls as it does over these many standard deviations.
  constexpr std::array kFalls{0.0, 2.0, 4.0, 6.0, 8.5};
  constexpr std::array kLogits{-14.0, -6.0, -2.0, 2.0, 6.0, 14.0};
  const auto [shortest, longest] = range_of(gear);
  const double from = fish.z_of(shortest);
  const double to = fish.z_of(longest);
  if (!(from < to)) return {};

  std::vector<double> edges;
  const double peak = std::clamp(0.0, from, to);
  for (const double fall : kFalls) edges.insert(edges.end(), {-std::hypot(peak, fall), std::hypot(peak, fall)});
  if (gear.logistic) {
    // Below its middle a logistic curve is exponential, which moves the normal's peak by its slope.
    const double slope = gear.logistic->slope() * fish.sd * (fish.in_logs ? gear.logistic->l50 : 1);
    const double moved = std::min(slope, fish.z_of(gear.logistic->l50));
    for (const double fall : kFalls) {
      if (moved > peak + 1) edges.insert(edges.end(), {moved - fall, moved + fall});
    }
  }
  const double first = std::max(from, *std::min_element(edges.begin(), edges.end()));
  const double last = std::min(to, *std::max_element(edges.begin(), edges.end()));
  for (const double length : gear.lengths) edges.push_back(fish.z_of(length));
  for (const double logit : kLogits) {
    if (gear.logistic) edges.push_back(fish.z_of(gear.logistic->l50 + logit / gear.logistic->slope()));
  }
  for (double& edge : edges) edge = std::clamp(edge, first, last);
  std::sort(edges.begin(), edges.end());
  return edges;
}

}  // namespace

double Selectivity::log_chance(double length) const {
  if (length < least || length > most) return -HUGE_VAL;
  double sum = 0;
  if (logistic) {
    const double logit = logistic->slope() * (length - logistic->l50);
    sum = -softplus(-logit);
  }
  return lengths.empty() ? sum : sum + std::log(dome_at(*this, length));
}

// By composite Gauss-Legendre quadrature, relative to the largest term, so that a far tail keeps its digits.
Caught Selectivity::caught_of(const LengthsAtAge& fish) const {
  // On the panels of panel_edges(), this leaves a relative error of about 1e-9.
  constexpr int kOrder = 8;
  static const QuadratureRule rule = gauss_legendre(kOrder);
  struct Node {
    double z;
    double length;
    double log_height;
    double weight;
  };
  const std::vector<double> edges = panel_edges(*this, fish);
  std::vector<Node> nodes;
  nodes.reserve(edges.size() * kOrder);
  double highest = -HUGE_VAL;
  for (std::size_t panel = 1; panel < edges.size(); ++panel) {
    const double half = (edges[panel] - edges[panel - 1]) / 2;
    for (int i = 0; half > 0 && i < kOrder; ++i) {
      const double z = edges[panel - 1] + half * (1 + rule.nodes[i]);
      const double length = fish.length_at(z);
      nodes.push_back({z, length, log_chance(length) - z * z / 2, half * rule.weights[i]});
      highest = std::max(highest, nodes.back().log_height);
    }
  }
  double total = 0;
  for (Node& node : nodes) total += node.weight *= std::exp(node.log_height - highest);

  Caught caught{highest + std::log(total / std::sqrt(2 * std::numbers::pi)), 0, 0, 0, 0, 0, 0};
  for (Node& node : nodes) {
    node.weight /= total;
    caught.mean += node.weight * node.z;
    caught.mean_square += node.weight * node.z * node.z;
    caught.mean_length += node.weight * node.length;
  }
  for (const Node& node : nodes) {
    const double offset = node.z - caught.mean;
    const double square_offset = node.z * node.z - caught.mean_square;
    caught.variance += node.weight * offset * offset;
    caught.covariance += node.weight * offset * square_offset;
    caught.square_variance += node.weight * square_offset * square_offset;
  }
  return caught;
}

}  // namespace annuli::curve
