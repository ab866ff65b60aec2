// The spec of the mixed method, and the names of its parameters.
#pragma once

#include <optional>

#include "api/spec.hpp"
#include "methods/mixed/search.hpp"

namespace annuli::mixed {

using NamedTerm = std::vector<std::string>;  // The columns of an interaction, or one column.
using NamedTerms = std::vector<NamedTerm>;

struct Options {
  std::vector<Curve> curves;
  std::array<std::vector<NamedTerms>, 3> terms;  // Without candidates, each list has one member.
  bool predictors_given = false;
  std::array<bool, 3> from_candidates{};
  std::vector<std::string> categories;
  Model base;  // The random effects.
  Integration integration = Integration::kAutomatic;
  bool ranked = false;
  std::optional<std::size_t> only;
  std::size_t replicates = 0;
  std::vector<std::string> tags;
  std::vector<double> ages;
  std::size_t listed_fish = 0;
  double level = 0;
  std::uint64_t seed = 0;
};

Options read_options(Spec& spec);
std::vector<std::string> columns_named(const Options& options);

const std::vector<std::string>& curve_names();
// "Linf", "K", and "t0" or "ti".
std::string parameter_name(Curve curve, int parameter);
// "sdLinf", "sdK", and "sdT0" or "sdTi".
std::string deviation_name(Curve curve, int parameter);
// "corLinfK", "corLinfT0", ...
std::string correlation_name(Curve curve, Pair pair);

}  // namespace annuli::mixed
