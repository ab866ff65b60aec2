#include "methods/mixed/design.hpp"

#include "methods/mixed/candidates.hpp"
#include "mixed/fixtures.hpp"

using namespace annuli;
using namespace annuli::mixed;
using namespace annuli::testing;

namespace {

enum : std::size_t { kPop, kSpecies, kSex, kDensity };

Tagged study() {
  Sample sample = tagged_sample(R"("fish": 120)");
  add_predictor(sample, "Pop", {"a", "b", "c"}, [](int fish) { return fish % 3; });
  add_predictor(sample, "Species", {"brown", "marble"}, [](int fish) { return fish % 3 == 0; });
  add_predictor(sample, "Sex", {"F", "M"}, [](int fish) { return fish % 2; });
  add_predictor(sample, "density", {}, [](int fish) { return 1000 + fish % 11; });
  return gather_fish(sample,
                     {sample.extras["Pop"], sample.extras["Species"], sample.extras["Sex"], sample.extras["density"]});
}

Design design_of(const Tagged& tagged, const Terms& terms) { return make_design(tagged, {terms, {}, {}}); }

}  // namespace

TEST_CASE("Terms have as many columns as their span needs") {
  const Tagged tagged = study();
  const auto [terms, columns, aliased] = GENERATE(table<Terms, std::size_t, std::size_t>({
      {Terms{}, 1, 0},
      {Terms{{kPop}}, 3, 0},
      {Terms{{kPop}, {kSex}}, 4, 0},
      {Terms{{kPop, kSex}}, 6, 0},
      {Terms{{kPop, kSex}, {kSex}, {kPop}}, 6, 0},
      {Terms{{kPop}, {kSex, kPop}}, 6, 0},
      {Terms{{kPop, kDensity}}, 4, 0},
      {Terms{{kPop}, {kDensity}, {kPop, kDensity}}, 6, 0},
      {Terms{{kPop}, {kSpecies}}, 3, 1},
  }));
  const Design design = design_of(tagged, terms);
  CHECK(design.coefficients.size() == columns + 2);
  CHECK(design.aliased.size() == aliased);
}

TEST_CASE("Nesting is judged on the data") {
  const Tagged tagged = study();
  CHECK(spans(design_of(tagged, {{kPop}}), design_of(tagged, {{kSpecies}})));
  CHECK_FALSE(spans(design_of(tagged, {{kSpecies}}), design_of(tagged, {{kPop}})));
  CHECK(spans(design_of(tagged, {{kPop, kSex}}), design_of(tagged, {{kSex}, {kPop}})));
  CHECK_FALSE(spans(design_of(tagged, {{kSex}, {kPop}}), design_of(tagged, {{kPop, kSex}})));

  const std::vector<Terms> for_linf{Terms{}, Terms{{kSpecies}}, Terms{{kPop}}, Terms{{kSex}}};
  const auto candidates = candidates_from(tagged, {}, {{&standard_curves()[1]}, {for_linf, {Terms{}}, {Terms{}}}});
  CHECK(candidates[2].inside == std::vector<std::size_t>{0, 1});
  CHECK(candidates[3].inside == std::vector<std::size_t>{0});
}
