#include "methods/partition/individuals.hpp"

namespace annuli::partition {
namespace {

// In z. For a normal density the rule's error is about 2 exp(-2 pi^2 / spacing^2), or 3e-12. Skew raises it.
constexpr double kSpacing = 0.85;
// Nodes stop where the density falls below e^-24, or 4e-11, of its peak.
constexpr double kLeastLogWeight = -24;

}  // namespace

void set_individuals(const Parameters& parameters, std::vector<Individual>& individuals) {
  constexpr double kSmallRate = 0.01;  // Below it 1 - exp(-k) loses digits, so the slower expm1 is used.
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
      const Remainder remainder = exp_remainder(parameters[kCvK] * z, ratio);
      if (!(-z * z * remainder.value > kLeastLogWeight)) break;
      const double k = parameters[kK] * ratio;
      const double decay = std::exp(-k);
      const double growth_share = k < kSmallRate ? -std::expm1(-k) : 1 - decay;
      const double weight = std::exp(-z * z * remainder.value);
      individuals.push_back({z, weight, -z * z * z * remainder.slope, k, decay, asymptote * growth_share});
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
