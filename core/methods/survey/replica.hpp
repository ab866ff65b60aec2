// A sample simulated from a fitted model, to set beside the real one (Figure 4 of Spence & Turtle 2017).
#pragma once

#include "methods/survey/model.hpp"
#include "numerics/random.hpp"

namespace annuli::survey {

// A fish for each real one, of the same age and time of capture, with a new spawning time and length. Lengths are
// rounded as the real ones are. Of a very large sample, an even share of the fish is taken.
CellSample replica_of(const CellSample& sample, const Model& model, const Growth& growth, Random& random);

}  // namespace annuli::survey
