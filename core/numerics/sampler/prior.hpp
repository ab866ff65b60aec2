// The prior of one parameter: a family, truncated to the interval from `lower` to `upper`.
#pragma once

#include <cstdint>
#include <limits>

namespace annuli {

struct Bounds {
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
};

struct Prior {
  enum Family : std::uint8_t {
    kUniform,              // Flat, and improper when a bound is infinite.
    kLogUniform,           // Flat on the log.
    kNormal,               // Mean and standard deviation.
    kLognormal,            // Median, and standard deviation of the log.
    kGamma,                // Shape and rate.
    kBeta,                 // Two shapes, on (0, 1).
    kInverseGammaVariance  // Shape and scale of the inverse gamma that the parameter's square follows.
  };
  Family family = kUniform;
  Bounds bounds;  // Within the family's own support.
  double first = 0;
  double second = 0;
};

// Gives a uniform or log-uniform prior the default bound on each open side; 0 is open on the log scale. Other families
// stay as they are.
Prior with_default_bounds(Prior prior, Bounds defaults);

struct ValueAndSlope {
  double value;
  double slope;
};

// Up to a constant, for x within the bounds.
ValueAndSlope log_prior(const Prior& prior, double x);

// The log of the integral of exp(log_prior) between the bounds. It is not finite for an improper prior.
double log_prior_mass(const Prior& prior);

}  // namespace annuli
