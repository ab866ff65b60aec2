// Reads a spec. Each call is the one place that states an option's name, default, range and meaning: it checks the
// value, fills the default into the result's spec, and describes the option to the command line and the page.
//
//   options.level = read_level(spec);
//   Spec predict = spec.section("predict", "What to predict.");
//   options.ages = predict.numbers("ages", {0, 1e6}, 1000, "Ages at which to give the length.");
//
// A key that no call reads is refused, so read every option, also one that the others make idle. Null means absent.
// A Spec is a handle: copies share what has been read and filled in.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace annuli {

using Json = nlohmann::ordered_json;

struct Range {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  bool open = false;  // The ends themselves are not allowed.
};
inline constexpr Range kPositive{0, std::numeric_limits<double>::infinity(), true};

class Spec {
 public:
  using Text = const std::string&;
  using Help = std::string_view;
  using Names = std::vector<std::string>;

  explicit Spec(Text json);
  // An empty spec that also gathers descriptions(), which would slow a fit of many subsets.
  static Spec describing();

  double number(Text key, double fallback, Range range, Help help);
  std::optional<double> optional_number(Text key, Range range, Help help);
  int integer(Text key, int fallback, Range range, Help help);
  bool flag(Text key, bool fallback, Help help);
  // The first choice is the default.
  std::string choice(Text key, const Names& choices, Help help);
  // The same, as an enumeration whose members stand in the order of the choices.
  template <class Enum>
  Enum enumerated(Text key, const Names& choices, Help help) {
    return static_cast<Enum>(choice_index(key, choices, help));
  }
  // A list of at most `most` numbers; empty when absent.
  std::vector<double> numbers(Text key, Range range, std::size_t most, Help help);
  // A list of distinct names, from `choices` unless that is empty. One name alone is a list of one.
  std::optional<Names> names(Text key, const Names& choices, Help help);
  // An object of further options. Where it is absent, they have their defaults and are not filled in.
  Spec section(Text key, Help help);
  // A value that the caller checks; null when absent. `shape` describes it, as a TypeScript type.
  const Json& raw(Text key, Help shape, Help help);

  bool given() const;
  bool has(Text key) const;
  // Records a default that depends on the data or on other options.
  void fill(Text key, const Json& value);
  // Refuses with: The option "section.key" <problem>.
  [[noreturn]] void refuse(Text key, Text problem) const;
  void refuse_unknown_keys() const;

  const Json& filled() const;
  const Json& descriptions() const;

 private:
  struct State;
  std::size_t choice_index(Text key, const Names& choices, Help help);
  template <class Describe>
  const Json& take(Text key, Help help, Describe describe);
  // Records that the option was read. False if it had been before.
  bool note(Text key, const Json& value);
  void add_description(Text key, Help help, Json description);
  double checked_number(Text key, const Json& value, Range range) const;
  std::string path_of(Text key) const;

  std::shared_ptr<State> state_;
  const Json* given_;
  Names* known_ = nullptr;  // The keys of this section that have been read.
  Names path_;
};

// The options that every method shares.
double read_level(Spec& spec);
std::uint64_t read_seed(Spec& spec);

}  // namespace annuli
