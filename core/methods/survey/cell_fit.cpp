#include "methods/survey/cell_fit.hpp"

#include <algorithm>

#include "data/moments.hpp"
#include "numerics/distributions.hpp"

namespace annuli::survey {
namespace {

struct Node {
  double spawned;
  double weight;
  double age;
  double mean;  // Of log length.
};

CellFit cell_fit_of(std::span<const Node> nodes, double log_length, double sigma) {
  const auto score = [&](const Node& node) { return (log_length - node.mean) / sigma; };
  const auto by_distance = [&](const Node& a, const Node& b) { return std::abs(score(a)) < std::abs(score(b)); };
  const double nearest = score(*std::min_element(nodes.begin(), nodes.end(), by_distance));
  // The tail on the fish's own side, which does not round to 1.
  const double side = score(nodes[nodes.size() / 2]) > 0 ? 1 : -1;
  Moments spawned;
  Moments age;
  double tail = 0;
  for (const Node& node : nodes) {
    const double z = score(node);
    tail += node.weight * std::erfc(side * z / M_SQRT2) / 2;
    const double weight = node.weight * std::exp((nearest * nearest - z * z) / 2);
    if (!(weight > 0)) continue;
    spawned.add(node.spawned, weight);
    age.add(node.age, weight);
  }
  const double residual = -side * normal_quantile(tail);
  return {age.mean, spawned.mean, std::sqrt(std::max(spawned.squares, 0.0) / spawned.weight),
          std::isfinite(residual) ? residual : nearest};
}

}  // namespace

std::vector<CellFit> cell_fits_of(const Model& model, const Growth& growth, std::span<const FishCell> cells,
                                  int order) {
  // For SpawningNodes: roughly the youngest age - t0, for fish under two winters and for the rest.
  constexpr double kYoungOffset = 0.25;
  constexpr double kOldOffset = 2;
  SpawningRules rules(model.spawning, model.clock.knots);
  const QuadratureRule spawned_at_zero{{0}, {1}};
  std::vector<CellFit> cell_fits;
  for (const auto group : runs_of(cells, [](const FishCell& cell) { return std::pair(cell.winters, cell.time); })) {
    const FishCell& first = group.front();
    const QuadratureRule& rule = model.kind.spawned
                                     ? rules.before(model.spawning.latest(first.winters, first.time),
                                                    {order, first.winters < 2 ? kYoungOffset : kOldOffset})
                                     : spawned_at_zero;
    std::vector<Node> nodes;
    for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
      const double age = effective_age(model, growth, first.winters, first.time, rule.nodes[j]);
      nodes.push_back({rule.nodes[j], rule.weights[j], age, std::log(model.length_at(growth, age))});
    }
    for (const FishCell& cell : group) cell_fits.push_back(cell_fit_of(nodes, std::log(cell.length), growth.sigma));
  }
  return cell_fits;
}

}  // namespace annuli::survey
