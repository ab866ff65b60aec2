#include "methods/survey/spawning.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "data/moments.hpp"
#include "numerics/condensed_rule.hpp"
#include "numerics/scalar_search.hpp"

namespace annuli::survey {
namespace {

constexpr double kShareInSeason = 0.95;
// Thinner than this, a piece of the year is only rounding error.
constexpr double kThinnestPiece = 1e-12;

// Enough Legendre nodes for the density times a polynomial of twice this order, between a peak and a trough. The peak's
// width goes as 1 / sqrt(tau), and the factors leave a margin.
int legendre_order(double tau, int order) {
  constexpr int kMultiple = 16;  // Orders are multiples of this, so that few distinct rules are computed.
  constexpr int kLeastMultiples = 3;
  constexpr int kNodesPerRootTau = 3;
  return kMultiple * static_cast<int>(kLeastMultiples + (order + kNodesPerRootTau * std::sqrt(tau)) / kMultiple);
}

// A composite Gauss-Legendre rule for the density divided by exp(log_scale), in the variable log(pole - s). The pole
// must lie above `to`. The range is split at the peak and the trough, because Legendre nodes cluster at the ends of a
// range, where the density is then concentrated.
QuadratureRule fine_rule(Spawning spawning, double from, double to, const QuadratureRule& legendre, double pole = 2,
                         double log_scale = 0) {
  constexpr double kLeastLogDensity = -150;  // Nodes below it add nothing, and their weights could underflow.
  std::vector<double> edges{from};
  for (const double extremum : {spawning.mu - 0.5, spawning.mu, spawning.mu + 0.5}) {
    if (extremum > from && extremum < to) edges.push_back(extremum);
  }
  edges.push_back(to);
  QuadratureRule rule;
  for (std::size_t piece = 1; piece < edges.size(); ++piece) {
    const double lowest = std::log(pole - edges[piece]);
    const double half = std::log1p((edges[piece] - edges[piece - 1]) / (pole - edges[piece])) / 2;
    for (std::size_t i = 0; i < legendre.nodes.size() && half > 0; ++i) {
      const double node = lowest + half * (1 + legendre.nodes[i]);
      const double log_density = log_spawning_density(spawning, pole - std::exp(node)) - log_scale;
      if (log_density < kLeastLogDensity) continue;
      rule.nodes.push_back(node);
      rule.weights.push_back(half * legendre.weights[i] * std::exp(log_density + node));
    }
  }
  return rule;
}

double mass_of(const QuadratureRule& rule) { return std::accumulate(rule.weights.begin(), rule.weights.end(), 0.0); }

double share_within(double weeks, double tau, const QuadratureRule& legendre) {
  return mass_of(fine_rule({0, tau}, 0, weeks / kWeeksInYear / 2, legendre)) /
         mass_of(fine_rule({0, tau}, 0, 0.5, legendre));
}

double root_between(const ScalarFunction& function, double from, double to) {
  constexpr double kRootTolerance = 1e-9;  // In weeks or in tau: far below the digits that are reported.
  return find_root(function, {from, function(from)}, {to, function(to)}, kRootTolerance);
}

}  // namespace

double log_spawning_density(Spawning spawning, double time) {
  return spawning.tau * (std::cos(2 * std::numbers::pi * (time - spawning.mu)) - 1);
}

double spawning_mass(Spawning spawning, double from, double to) {
  return mass_of(fine_rule(spawning, from, to, gauss_legendre(legendre_order(spawning.tau, 0))));
}

double weeks_of(double tau) {
  const QuadratureRule legendre = gauss_legendre(legendre_order(tau, 0));
  return root_between([&](double weeks) { return share_within(weeks, tau, legendre) - kShareInSeason; }, 0,
                      kWeeksInYear);
}

double tau_of(double weeks) {
  // A normal season of this length has tau = 1059 / weeks^2, so this brackets the root with room to spare.
  constexpr double kBracketFactor = 3000;
  const double most = kBracketFactor / (weeks * weeks);
  const QuadratureRule legendre = gauss_legendre(legendre_order(most, 0));
  const auto excess = [&](double tau) { return share_within(weeks, tau, legendre) - kShareInSeason; };
  return excess(0) >= 0 ? 0 : root_between(excess, 0, most);
}

double share_across_new_year(Spawning spawning) {
  const double within = spawning_mass(spawning, std::max(spawning.mu - 0.5, 0.0), std::min(spawning.mu + 0.5, 1.0));
  return 1 - within / spawning_mass(spawning, 0, 1);
}

SpawningRules::SpawningRules(Spawning spawning, std::span<const double> knots)
    : spawning_(spawning), edges_{spawning.earliest()} {
  const double end = spawning.earliest() + 1;
  const auto add = [&](double corner) {
    if (corner > edges_.back() + kThinnestPiece && corner < end - kThinnestPiece) edges_.push_back(corner);
  };
  for (int year = -1; year <= 1 && !knots.empty(); ++year) {
    add(year);
    for (const double knot : knots) add(year + knot);
  }
  edges_.push_back(end);
}

const QuadratureRule& SpawningRules::before(double latest, SpawningNodes nodes) {
  // A piece's claim to nodes is its standard deviation times this power of its mass. The power is small because a fish
  // of extreme length can depend on a piece of little mass.
  constexpr double kMassExponent = 0.1;
  // Floors that prevent 0 / 0 and log(0).
  constexpr double kLeastVariance = 1e-30;
  constexpr double kLeastWeight = 1e-100;
  const auto [order, pole_offset] = nodes;
  QuadratureRule& rule = rules_[{latest, order, pole_offset}];
  if (!rule.nodes.empty()) return rule;
  const int fine_order = legendre_order(spawning_.tau, order);
  if (!legendre_.contains(fine_order)) legendre_[fine_order] = gauss_legendre(fine_order);

  const double earliest = edges_.front();
  const double highest = spawning_.mu < latest ? 0
                                               : std::max(log_spawning_density(spawning_, earliest),
                                                          log_spawning_density(spawning_, latest));
  std::vector<QuadratureRule> pieces;
  std::vector<double> spreads;
  for (std::size_t i = 1; i < edges_.size(); ++i) {
    const double from = edges_[i - 1];
    const double to = std::min(edges_[i], latest);
    if (from >= to) break;
    QuadratureRule piece = fine_rule(spawning_, from, to, legendre_[fine_order], latest + pole_offset, highest);
    if (piece.nodes.empty()) continue;
    Moments moments;
    for (std::size_t j = 0; j < piece.nodes.size(); ++j) moments.add(piece.nodes[j], piece.weights[j]);
    // A narrow piece needs fewer nodes, and so does one in which few fish are spawned.
    spreads.push_back(std::sqrt(std::max(moments.squares / moments.weight, kLeastVariance)) *
                      std::pow(moments.weight, kMassExponent));
    pieces.push_back(std::move(piece));
  }

  const double widest = *std::max_element(spreads.begin(), spreads.end());
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    // Never below half: two more in the order must refine every piece, or two rules could agree by being the same.
    const double share = std::ceil(order * std::max(spreads[i] / widest, 0.5));
    const QuadratureRule piece = condensed(pieces[i], static_cast<std::size_t>(share));
    for (const double node : piece.nodes)
      rule.nodes.push_back(std::clamp(latest + pole_offset - std::exp(node), earliest, latest));
    rule.weights.insert(rule.weights.end(), piece.weights.begin(), piece.weights.end());
  }
  const double mass = mass_of(rule);
  for (double& weight : rule.weights) weight = std::max(weight / mass, kLeastWeight);
  return rule;
}

}  // namespace annuli::survey
