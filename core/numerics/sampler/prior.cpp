#include "numerics/sampler/prior.hpp"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

namespace annuli {
namespace {

// The log of the integral of exp(-z^2 / 2), taken in the lower tail, where it does not cancel.
double log_normal_mass(double from, double to) {
  if (from > 0) return log_normal_mass(-to, -from);
  return std::log(std::sqrt(std::numbers::pi / 2) *
                  (std::erfc(-to / std::numbers::sqrt2) - std::erfc(-from / std::numbers::sqrt2)));
}

// The log of the integral of x^(shape - 1) exp(-rate x).
double log_gamma_mass(double shape, double rate, double from, double to) {
  const auto below = [&](double x) { return std::isinf(x) ? 1 : boost::math::gamma_p(shape, rate * x); };
  return std::log(below(to) - below(from)) + std::lgamma(shape) - shape * std::log(rate);
}

}  // namespace

Prior with_default_bounds(Prior prior, Bounds defaults) {
  const bool on_log = prior.family == Prior::kLogUniform;
  if (prior.family != Prior::kUniform && !on_log) return prior;
  if (std::isinf(prior.bounds.lower) || (on_log && prior.bounds.lower == 0)) {
    prior.bounds.lower = on_log ? std::fmax(defaults.lower, 0) : defaults.lower;
  }
  if (std::isinf(prior.bounds.upper)) prior.bounds.upper = defaults.upper;
  return prior;
}

ValueAndSlope log_prior(const Prior& prior, double x) {
  const double a = prior.first;
  const double b = prior.second;
  switch (prior.family) {
    case Prior::kUniform:
      break;
    case Prior::kLogUniform:
      return {-std::log(x), -1 / x};
    case Prior::kNormal: {
      const double z = (x - a) / b;
      return {-z * z / 2, -z / b};
    }
    case Prior::kLognormal: {
      const double z = std::log(x / a) / b;
      return {-z * z / 2 - std::log(x), -(z / b + 1) / x};
    }
    case Prior::kGamma:
      return {(a - 1) * std::log(x) - b * x, (a - 1) / x - b};
    case Prior::kBeta:
      return {(a - 1) * std::log(x) + (b - 1) * std::log1p(-x), (a - 1) / x - (b - 1) / (1 - x)};
    case Prior::kInverseGammaVariance:
      return {-(2 * a + 1) * std::log(x) - b / (x * x), (2 * b / (x * x) - 2 * a - 1) / x};
  }
  return {0, 0};
}

double log_prior_mass(const Prior& prior) {
  const double a = prior.first;
  const double b = prior.second;
  const auto [lower, upper] = prior.bounds;
  switch (prior.family) {
    case Prior::kUniform:
      break;
    case Prior::kLogUniform:
      return std::log(std::log(upper) - std::log(lower));
    case Prior::kNormal:
      return std::log(b) + log_normal_mass((lower - a) / b, (upper - a) / b);
    case Prior::kLognormal:
      return std::log(b) + log_normal_mass(std::log(lower / a) / b, std::log(upper / a) / b);
    case Prior::kGamma:
      return log_gamma_mass(a, b, lower, upper);
    case Prior::kBeta:
      return std::log(boost::math::ibeta(a, b, upper) - boost::math::ibeta(a, b, lower)) + std::lgamma(a) +
             std::lgamma(b) - std::lgamma(a + b);
    case Prior::kInverseGammaVariance:
      return log_gamma_mass(a, b, 1 / (upper * upper), 1 / (lower * lower)) - std::numbers::ln2;
  }
  return std::log(upper - lower);
}

}  // namespace annuli
