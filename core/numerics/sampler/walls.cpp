#include "numerics/sampler/walls.hpp"

#include <algorithm>

namespace annuli {

bool move_between(std::span<const Wall> walls, const Metric& metric, double step, std::span<double> point,
                  std::span<double> momentum) {
  constexpr int kMostBounces = 100;
  std::vector<double> travel(point.size());
  for (int bounces = 0; bounces < kMostBounces; ++bounces) {
    std::fill(travel.begin(), travel.end(), 0.0);
    metric.move(travel, step, momentum);
    const Wall* hit = nullptr;
    double share = 1;
    for (const Wall& wall : walls) {
      const double approach = -std::inner_product(travel.begin(), travel.end(), wall.normal.begin(), 0.0);
      if (approach > 0 && wall.clearance(point) < share * approach) {
        share = wall.clearance(point) / approach;
        hit = &wall;
      }
    }
    for (std::size_t i = 0; i < point.size(); ++i) point[i] += share * travel[i];
    if (hit == nullptr) return true;

    step *= 1 - share;
    std::vector<double> normal(point.size());
    metric.push(normal, 1, hit->normal);
    const double along = std::inner_product(normal.begin(), normal.end(), momentum.begin(), 0.0) /
                         std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0);
    for (std::size_t i = 0; i < normal.size(); ++i) momentum[i] -= 2 * along * normal[i];
  }
  return false;
}

}  // namespace annuli
