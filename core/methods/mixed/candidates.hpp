// Every combination of some curves and predictors, and which of these models lie inside which.
#pragma once

#include "methods/mixed/model.hpp"
#include "methods/mixed/tagged.hpp"

namespace annuli::mixed {

struct Choices {
  std::vector<const StandardCurve*> curves;
  std::array<std::vector<Terms>, 3> terms;
};

struct Candidate {
  Model model;
  std::array<std::size_t, 3> choice;  // Indices into Choices::terms.
  std::vector<std::size_t> inside;    // The candidates that are special cases of this one.
};

// Nesting is judged on the data, so a model with Species lies inside one with Pop where each population is one species.
// `base` gives the random effects.
std::vector<Candidate> candidates_from(const Tagged& tagged, const Model& base, const Choices& choices);

}  // namespace annuli::mixed
