// Growth of tagged fish, with random effects (Vincenzi et al. 2020). docs/methods/mixed.md describes the options.
#pragma once

#include <optional>

#include "methods/mixed/search.hpp"

namespace annuli::mixed {

using NamedTerm = std::vector<std::string>;  // The columns of an interaction, or one column.
using NamedTerms = std::vector<NamedTerm>;

enum class Subjects { kFish, kStocks };

struct Options {
  Subjects subjects = Subjects::kFish;
  std::vector<const StandardCurve*> curves;
  std::string curves_key = "curve";              // The option that gave them.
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

  bool has_richards() const { return std::any_of(curves.begin(), curves.end(), has_shape); }
  bool of_stocks() const { return subjects == Subjects::kStocks; }
};

// The columns that any of the terms names, each once.
std::vector<std::string> columns_named(const Options& options);

}  // namespace annuli::mixed
