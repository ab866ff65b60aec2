#include "methods/partition/priors.hpp"

#include "data/messages.hpp"

namespace annuli::partition {
namespace {

constexpr double kVague = 1e-4;     // The shape and the rate of the paper's gamma priors.
constexpr double kMostGamma = 1e4;  // The upper bound of the paper's flat prior on gamma.

using Priors = std::array<std::optional<Prior>, kNameCount>;

// The likelihood levels off as K goes to 0 or to infinity, so priors flat on the log need bounds to be proper.
// In the order of the names; docs/methods/partition.md lists them.
Priors default_priors(const Cells& cells) {
  return {Prior{Prior::kLogUniform, {1e-5, 10}},
          Prior{Prior::kLogUniform, {cells.longest / 1000, cells.longest * 100}},
          Prior{Prior::kUniform, {0, 0.7}},
          Prior{Prior::kUniform, {0, 1}},
          Prior{Prior::kUniform, {0, 1}},
          Prior{Prior::kUniform, {0, cells.longest}},
          Prior{Prior::kUniform, {0, 1}},
          Prior{Prior::kUniform, {0, cells.longest}},
          Prior{Prior::kUniform, {0, cells.longest}}};
}

// The paper's Table 1 has gamma priors on alpha = cvK^-2 (above 2) and delta = cvW^-2.
Priors published_priors(const Cells& cells) {
  Priors priors = default_priors(cells);
  priors[kLinf]->family = Prior::kUniform;
  priors[kCvK] = {Prior::kInverseGammaVariance, {0, std::sqrt(0.5)}, kVague, kVague};
  priors[kCvW] = {Prior::kInverseGammaVariance, {.lower = 0}, kVague, kVague};
  priors[kX0] = {Prior::kNormal, {.lower = 0}, 1, 0.01};
  return priors;
}

Prior own_prior(const Prior& given, int name, const Cells& cells) {
  const Prior prior = with_default_bounds(given, default_priors(cells)[name]->bounds);
  if (prior.bounds.lower < prior.bounds.upper) return prior;
  throw Refusal(std::string("The option \"priors.") + kNames[name] +
                "\" needs both bounds, for the default one leaves no room.");
}

}  // namespace

Unknowns unknowns_of(const Cells& cells, const Options& options) {
  Unknowns unknowns{options.published_priors ? published_priors(cells) : default_priors(cells)};
  unknowns.published = options.published_priors;
  if (unknowns.published && cells.longest > kMostGamma) {
    throw Refusal(
        "The published priors cap gamma at 10000, which is too low for these lengths. Give the lengths "
        "in a larger unit, or use the default priors.");
  }
  bool any = options.yearly;
  for (int name = 0; name < kNameCount; ++name) {
    if (options.priors[name]) unknowns.priors[name] = own_prior(*options.priors[name], name, cells);
    if (options.fixed[name] || !options.has(name)) unknowns.priors[name].reset();
    unknowns.fixed[name] = options.fixed[name].value_or(0);
    any = any || unknowns.priors[name].has_value();
  }
  if (!any) throw Refusal("Every parameter is fixed, so there is nothing to estimate.");
  return unknowns;
}

// A gamma prior on beta = alpha / K, beyond its 1 / K; and the Jacobian K^(1 - psi) of a flat prior on gamma.
double published_joint_prior(const Parameters& parameters, Parameters& gradient) {
  if (gamma_of(parameters) > kMostGamma) return -HUGE_VAL;
  const double log_k = std::log(parameters[kK]);
  gradient[kK] += (1 - parameters[kPsi]) / parameters[kK];
  gradient[kPsi] -= log_k;
  const double jacobian = (1 - parameters[kPsi]) * log_k;
  if (parameters[kCvK] == 0) return jacobian;
  const double beta = 1 / (parameters[kCvK] * parameters[kCvK] * parameters[kK]);
  const double by_log_beta = kVague * (1 - beta);
  gradient[kK] -= by_log_beta / parameters[kK];
  gradient[kCvK] -= 2 * by_log_beta / parameters[kCvK];
  return jacobian + kVague * (std::log(beta) - beta);
}

}  // namespace annuli::partition
