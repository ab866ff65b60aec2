#include "methods/partition/individuals.hpp"

namespace annuli::partition {
namespace {

constexpr double kSpacing = 0.85;
constexpr double kLeastLogWeight = -24;

struct Shape {
  double value;
  double slope;
};

// f(u) = (exp(u) - 1 - u) / u^2, given exp(u). The density of z is proportional to exp(-z^2 f(cvK z)).
Shape shape_at(double u, double exponential) {
  if (std::abs(u) < 0.02) {
    return {1.0 / 2 + u * (1.0 / 6 + u * (1.0 / 24 + u * (1.0 / 120 + u * (1.0 / 720 + u * (1.0 / 5040))))),
            1.0 / 6 + u * (1.0 / 12 + u * (1.0 / 40 + u * (1.0 / 180 + u * (1.0 / 1008))))};
  }
  const double inverse = 1 / u;
  const double value = (exponential - 1 - u) * inverse * inverse;
  return {value, ((exponential - 1) * inverse - 2 * value) * inverse};
}

}  // namespace

void set_individuals(const Parameters& parameters, std::vector<Individual>& individuals) {
  individuals.clear();
  double total = 0;
  double mean_slope = 0;
  for (const double step : {kSpacing, -kSpacing}) {
    // From node to node, k and the individual's own asymptote each change by a constant factor.
    const double k_factor = std::exp(parameters[kCvK] * step);
    const double asymptote_factor = std::exp(parameters[kCvK] * step * (parameters[kPsi] - 1));
    double ratio = step > 0 ? 1 : k_factor;
    double asymptote = parameters[kLinf] * (step > 0 ? 1 : asymptote_factor);
    for (int node = step > 0 ? 0 : 1;; ++node, ratio *= k_factor, asymptote *= asymptote_factor) {
      const double z = node * step;
      const Shape shape = shape_at(parameters[kCvK] * z, ratio);
      if (!(-z * z * shape.value > kLeastLogWeight)) break;
      const double k = parameters[kK] * ratio;
      const double kept = std::exp(-k);
      const double closed = k < 0.01 ? -std::expm1(-k) : 1 - kept;
      const double weight = std::exp(-z * z * shape.value);
      individuals.push_back({z, weight, -z * z * z * shape.slope, k, kept, asymptote * closed});
      total += weight;
      mean_slope += weight * individuals.back().log_weight_slope;
    }
  }
  mean_slope /= total;
  const double share = 1 / total;
  for (Individual& individual : individuals) {
    individual.weight *= share;
    individual.log_weight_slope -= mean_slope;
  }
}

}  // namespace annuli::partition
