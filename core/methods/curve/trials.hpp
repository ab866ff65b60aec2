// Trial corrections, for a sample that shows signs of a design that the options do not declare.
#pragma once

#include "data/noticing.hpp"
#include "methods/curve/quantity.hpp"

namespace annuli::curve {

struct Change {
  Quantity quantity;
  double from;
  double to;
  double se;  // Of `from`.
};

// What these options would make of the fit's parameters. Empty if they cannot be fitted.
std::vector<Change> changes_under(const Options& trial, const Sample& sample, const Data& data, const Fit& fit,
                                  const Covariance& covariance);

struct Widening {
  const Column* suspect;
  Quantity quantity;  // Of the groups' mean.
  double factor;
};

// The suspected cluster that would most widen an interval: of a parameter, or of the length at the mean age.
std::optional<Widening> greatest_widening(const Sample& sample, const Options& options, const Data& data,
                                          const Fit& fit, const Covariance& covariance);

}  // namespace annuli::curve
