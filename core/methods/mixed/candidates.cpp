#include "methods/mixed/candidates.hpp"

#include "methods/mixed/design.hpp"

namespace annuli::mixed {
namespace {

// For the choices of one parameter.
struct Nesting {
  std::vector<std::size_t> sizes;
  std::vector<std::vector<bool>> spans;  // [larger][smaller]
};

Nesting nesting_of(const Tagged& tagged, const std::vector<Terms>& choices) {
  std::vector<Design> designs;
  designs.reserve(choices.size());
  for (const Terms& terms : choices) designs.push_back(make_design(tagged, {terms, {}, {}}));
  Nesting nesting;
  for (const Design& larger : designs) {
    nesting.sizes.push_back(larger.coefficients.size());
    auto& row = nesting.spans.emplace_back();
    for (const Design& smaller : designs) row.push_back(&larger == &smaller || spans(larger, smaller));
  }
  return nesting;
}

}  // namespace

std::vector<Candidate> candidates_from(const Tagged& tagged, const Model& base, const Choices& choices) {
  std::vector<Candidate> candidates;
  for (const StandardCurve* curve : choices.curves) {
    for (std::size_t a = 0; a < choices.terms[0].size(); ++a) {
      for (std::size_t b = 0; b < choices.terms[1].size(); ++b) {
        for (std::size_t c = 0; c < choices.terms[2].size(); ++c) {
          const std::array terms{choices.terms[0][a], choices.terms[1][b], choices.terms[2][c]};
          candidates.push_back({{curve, terms, base.random, base.correlated}, {a, b, c}, {}});
        }
      }
    }
  }
  std::array<Nesting, 3> nesting;
  for (int k = 0; k < 3; ++k) nesting[k] = nesting_of(tagged, choices.terms[k]);
  const auto size_of = [&](std::size_t index) {
    const auto& choice = candidates[index].choice;
    return nesting[0].sizes[choice[0]] + nesting[1].sizes[choice[1]] + nesting[2].sizes[choice[2]] +
           (has_shape(candidates[index].model.curve) ? 1 : 0);
  };
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    Candidate& larger = candidates[index];
    for (std::size_t other = 0; other < candidates.size(); ++other) {
      const Candidate& smaller = candidates[other];
      bool inside = (smaller.model.curve == larger.model.curve || has_shape(larger.model.curve)) &&
                    size_of(other) < size_of(index);
      for (int k = 0; k < 3; ++k) inside = inside && nesting[k].spans[larger.choice[k]][smaller.choice[k]];
      if (inside) larger.inside.push_back(other);
    }
  }
  return candidates;
}

}  // namespace annuli::mixed
