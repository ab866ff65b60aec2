// With length classes, the likelihood jumps when a cell's mean crosses a bound. It is smooth while each cell keeps its
// class, so each assignment of classes is fitted under constraints, and a local search tries neighbouring assignments.
#pragma once

#include "methods/cohort/model.hpp"

namespace annuli::cohort {

// By cell: the class that its age or present mean puts it in.
std::vector<int> classes_at(const Model& model, const Options& options);

// A local optimum at which every cell is in the class of its mean.
Model fit_length_classes(const Model& start, const Options& options);

// Moves cells near a bound across it, one at a time, for as long as that raises the likelihood and the budget lasts.
Model improve_classes(Model best, const Options& options);

}  // namespace annuli::cohort
