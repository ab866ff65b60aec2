// The dense Euclidean metric (Betancourt 2017): an estimate of the target's covariance, which is the inverse mass
// matrix. It is stored as a square root R, with R R' = covariance. Momenta are in the coordinates that R whitens, so
// their distribution is always the standard normal.
#pragma once

#include <numeric>
#include <span>
#include <vector>

namespace annuli {

struct Metric {
  std::size_t size = 0;
  std::vector<double> root;  // R, by rows.

  // point += scale R direction.
  void add_product(std::span<double> point, double scale, std::span<const double> direction) const {
    for (std::size_t i = 0; i < size; ++i) {
      double sum = 0;
      for (std::size_t j = 0; j < size; ++j) sum += root[i * size + j] * direction[j];
      point[i] += scale * sum;
    }
  }

  // momentum += scale R' gradient.
  void add_transposed_product(std::span<double> momentum, double scale, std::span<const double> gradient) const {
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) momentum[j] += scale * gradient[i] * root[i * size + j];
    }
  }

  // An entry of R R'.
  double covariance(std::size_t first, std::size_t second) const {
    const auto row = [&](std::size_t i) { return root.begin() + i * size; };
    return std::inner_product(row(first), row(first + 1), row(second), 0.0);
  }
};

// The metric of a normal with this curvature (minus the Hessian, by rows). Eigenvalues are replaced by their absolute
// values, and no direction gets a standard deviation above `largest_sd`.
Metric metric_from_curvature(std::span<const double> curvature, std::size_t size, double largest_sd);

// The sample covariance of `points` (one after another), shrunk towards the old metric, so that a short window cannot
// spoil a good estimate.
Metric adapted_metric(const Metric& metric, std::span<const double> points);

}  // namespace annuli
