// Which parameters are estimated, and under which priors.
#pragma once

#include "methods/partition/cells.hpp"

namespace annuli::partition {

struct Unknowns {
  std::array<std::optional<Prior>, kNameCount> priors;  // None for a parameter that is fixed.
  Parameters fixed;
  bool published = false;
};

Unknowns unknowns_of(const Cells& cells, const Options& options);

// The part of the paper's prior that ties parameters together. Adds to the gradient.
double published_joint_prior(const Parameters& parameters, Parameters& gradient);

}  // namespace annuli::partition
