#include "numerics/sampler/constraints.hpp"

#include <algorithm>

namespace annuli {

bool move_with_reflection(std::span<const LinearConstraint> constraints, const Metric& metric, double step,
                          std::span<double> point, std::span<double> momentum) {
  // Ends a step that is caught in a corner, or is far too long. It then counts as a divergence.
  constexpr int kMostReflections = 100;
  std::vector<double> travel(point.size());
  for (int reflections = 0; reflections < kMostReflections; ++reflections) {
    std::fill(travel.begin(), travel.end(), 0.0);
    metric.add_product(travel, step, momentum);
    const LinearConstraint* hit = nullptr;
    double share = 1;
    for (const LinearConstraint& constraint : constraints) {
      const double approach = -std::inner_product(travel.begin(), travel.end(), constraint.normal.begin(), 0.0);
      if (approach > 0 && constraint.slack(point) < share * approach) {
        share = constraint.slack(point) / approach;
        hit = &constraint;
      }
    }
    for (std::size_t i = 0; i < point.size(); ++i) point[i] += share * travel[i];
    if (hit == nullptr) return true;

    step *= 1 - share;
    std::vector<double> normal(point.size());
    metric.add_transposed_product(normal, 1, hit->normal);
    const double along = std::inner_product(normal.begin(), normal.end(), momentum.begin(), 0.0) /
                         std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0);
    for (std::size_t i = 0; i < normal.size(); ++i) momentum[i] -= 2 * along * normal[i];
  }
  return false;
}

}  // namespace annuli
