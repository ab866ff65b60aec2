// Covariances that hold when observations come in clusters, carry weights, or do not follow the model (Lumley 2010).
#pragma once

#include "inference/search.hpp"

namespace annuli::inference {

// The linearised (Huber-White) covariance, H^-1 B H^-1. B sums the outer products of the scores: those of C clusters
// about their mean and times C / (C - 1), and those of observations without a cluster as they are.
Covariance sandwich(const Maximum& maximum);

// The fit without one cluster. These refits are independent, so workers can share them.
LocalMaximum refit_without(const Maximum& maximum, std::size_t cluster);

// The delete-one-cluster jackknife, (C - 1) / C times the sum of squares about the full estimate, from a refit for each
// cluster. It is NaN if one of them did not converge.
Covariance jackknife(const Maximum& maximum, std::span<const LocalMaximum> refits);

}  // namespace annuli::inference
