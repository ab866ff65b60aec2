// The dense metric: a guess at the target's covariance, kept as a square root R with R R' = covariance. Momenta live in
// the coordinates that R makes round, so their distribution is always the standard normal.
#pragma once

#include <span>
#include <vector>

namespace annuli {

struct Metric {
  std::size_t size = 0;
  std::vector<double> root;  // R, by rows.

  // point += scale R direction.
  void move(std::span<double> point, double scale, std::span<const double> direction) const {
    for (std::size_t i = 0; i < size; ++i) {
      double sum = 0;
      for (std::size_t j = 0; j < size; ++j) sum += root[i * size + j] * direction[j];
      point[i] += scale * sum;
    }
  }

  // momentum += scale R' gradient.
  void push(std::span<double> momentum, double scale, std::span<const double> gradient) const {
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) momentum[j] += scale * gradient[i] * root[i * size + j];
    }
  }
};

// The metric of a normal with this curvature (minus the Hessian, by rows). A direction that curves the wrong way counts
// by the size of its curvature, and none gets a standard deviation above `widest`.
Metric metric_from_curvature(std::span<const double> curvature, std::size_t size, double widest);

// The covariance of `points` (one after another), blended with the old metric, which keeps a short window from
// spoiling a good guess.
Metric adapted(const Metric& metric, std::span<const double> points);

}  // namespace annuli
