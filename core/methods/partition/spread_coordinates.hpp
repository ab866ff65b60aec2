// Coordinates for cvK and cvW in which the posterior is easy to sample.
//
// Data fix the total variance, about c(psi) cvK^2 + cvW^2, far better than its split, so the posterior is a thin arc.
// The sampler moves in the log of the total and the log of the ratio instead. Any c leaves the posterior the same.
#pragma once

#include "methods/partition/cells.hpp"

namespace annuli::partition {

struct SpreadCoordinates {
  Prior cv_k;
  Prior cv_w;
  // c(psi) = curvature (psi - centre)^2 + least.
  double curvature;
  double centre;
  double least;
};

// With c averaged over the fish, at this K.
SpreadCoordinates spread_coordinates(const Cells& cells, double k, const Prior& cv_k, const Prior& cv_w);

struct Spreads {
  struct Part {
    double value;
    double slope;  // By its own free coordinate, as is the next.
    double log_density_slope;
  };
  Part cv_k;
  Part cv_w;
  double log_density;  // Of both priors, with the Jacobian.
  double share;        // Of the total that is due to cvK.
  double shift_by_psi;
};
Spreads spreads_at(const SpreadCoordinates& coordinates, double total, double ratio, double psi);

struct SpreadGradient {
  double total;
  double ratio;
  double psi;
};
// Of the log posterior, given that of the likelihood.
SpreadGradient spread_gradient(const Spreads& spreads, double by_cv_k, double by_cv_w);

}  // namespace annuli::partition
