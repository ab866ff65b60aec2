#include "api/spec.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "data/messages.hpp"

namespace annuli {

struct Spec::State {
  Json given;
  Json absent;
  Json filled = Json::object();
  Json descriptions;  // Null unless they are wanted.
  struct Section {
    const Json* given;
    Names known;
  };
  std::map<std::string, Section> sections;  // By the prefix of their keys: "", "predict.", ...

  Names& add_section(const std::string& prefix, const Json* value) {
    Section& section = sections[prefix];
    section.given = value;
    return section.known;
  }
};

namespace {

std::string in_quotes(const std::string& text) { return '"' + text + '"'; }

std::string shown(const Json& value) {
  const std::string text = value.dump(-1, ' ', true);
  return text.size() > 60 ? text.substr(0, 57) + "..." : text;
}

std::string in_words(Range range) {
  const std::string least = show(range.least);
  const std::string most = show(range.most);
  if (std::isinf(range.least) && std::isinf(range.most)) return "";
  if (std::isinf(range.most)) return (range.open ? " above " : " of at least ") + least;
  if (std::isinf(range.least)) return (range.open ? " below " : " of at most ") + most;
  return range.open ? " above " + least + " and below " + most : " from " + least + " to " + most;
}

Json described(const char* type, Range range) {
  Json description{{"type", type}};
  if (std::isfinite(range.least)) description["least"] = range.least;
  if (std::isfinite(range.most)) description["most"] = range.most;
  return description;
}

Json with_default(Json description, Json fallback) {
  description["default"] = std::move(fallback);
  return description;
}

bool is_among(const Spec::Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

}  // namespace

Spec::Spec(Text json) : state_(std::make_shared<State>()), given_(&state_->given) {
  state_->given = Json::parse(json, nullptr, false);
  if (!state_->given.is_object()) throw Refusal("The spec must be a JSON object.");
  known_ = &state_->add_section("", given_);
}

Spec Spec::describing() {
  Spec spec("{}");
  spec.state_->descriptions = Json::array();
  return spec;
}

template <class Describe>
const Json& Spec::take(Text key, Help help, Describe describe) {
  const Json& value = has(key) ? given_->at(key) : state_->absent;
  if (note(key, value) && state_->descriptions.is_array()) add_description(key, help, describe());
  return value;
}

bool Spec::note(Text key, const Json& value) {
  if (is_among(*known_, key)) return false;
  known_->push_back(key);
  if (!value.is_null()) fill(key, value);
  return true;
}

void Spec::add_description(Text key, Help help, Json description) {
  description["key"] = path_of(key);
  description["help"] = help;
  state_->descriptions.push_back(std::move(description));
}

double Spec::number(Text key, double fallback, Range range, Help help) {
  const Json& value = take(key, help, [&] { return with_default(described("number", range), fallback); });
  if (!value.is_null()) return checked_number(key, value, range);
  fill(key, fallback);
  return fallback;
}

std::optional<double> Spec::optional_number(Text key, Range range, Help help) {
  const Json& value = take(key, help, [&] { return described("number", range); });
  return value.is_null() ? std::nullopt : std::optional(checked_number(key, value, range));
}

int Spec::integer(Text key, int fallback, Range range, Help help) {
  range.least = std::max<double>(range.least, std::numeric_limits<int>::min());
  range.most = std::min<double>(range.most, std::numeric_limits<int>::max());
  const Json& value = take(key, help, [&] { return with_default(described("integer", range), fallback); });
  const double number = value.is_null() ? fallback : checked_number(key, value, range);
  if (number != std::floor(number)) refuse(key, "must be a whole number, not " + shown(value));
  fill(key, static_cast<int>(number));
  return static_cast<int>(number);
}

bool Spec::flag(Text key, bool fallback, Help help) {
  const Json& value = take(key, help, [&] { return Json{{"type", "flag"}, {"default", fallback}}; });
  if (!value.is_null() && !value.is_boolean()) refuse(key, "must be true or false, not " + shown(value));
  const bool flag = value.is_null() ? fallback : value.get<bool>();
  fill(key, flag);
  return flag;
}

std::string Spec::choice(Text key, const Names& choices, Help help) {
  return choices[choice_index(key, choices, help)];
}

std::size_t Spec::choice_index(Text key, const Names& choices, Help help) {
  const Json& value = take(key, help, [&] {
    return Json{{"type", "choice"}, {"choices", choices}, {"default", choices.front()}};
  });
  const auto found = value.is_null() ? choices.begin()
                     : value.is_string()
                         ? std::find(choices.begin(), choices.end(), value.get_ref<const std::string&>())
                         : choices.end();
  if (found == choices.end()) refuse(key, "must be " + listed(choices, choices.size(), "or") + ", not " + shown(value));
  fill(key, *found);
  return found - choices.begin();
}

std::vector<double> Spec::numbers(Text key, Range range, std::size_t most, Help help) {
  const Json& value = take(key, help, [&] { return described("numbers", range); });
  if (!value.is_null() && !value.is_array()) refuse(key, "must be a list of numbers, not " + shown(value));
  if (value.size() > most) refuse(key, "takes at most " + show(most) + " numbers, not " + show(value.size()));
  std::vector<double> numbers;
  for (const Json& item : value) numbers.push_back(checked_number(key, item, range));
  return numbers;
}

std::optional<Spec::Names> Spec::names(Text key, const Names& choices, Help help) {
  const Json& value = take(key, help, [&] { return Json{{"type", "names"}, {"choices", choices}}; });
  if (value.is_null()) return std::nullopt;
  if (!value.is_array() && !value.is_string()) refuse(key, "must be a list of names, not " + shown(value));
  Names names;
  for (const Json& item : value) {
    if (!item.is_string()) refuse(key, "must list names, not " + shown(item));
    const auto name = item.get<std::string>();
    if (!choices.empty() && !is_among(choices, name)) {
      refuse(key, "may list " + listed(choices, choices.size()) + ", but not " + shown(item));
    }
    if (is_among(names, name)) refuse(key, "lists " + shown(item) + " twice");
    names.push_back(name);
  }
  fill(key, names);
  return names;
}

Spec Spec::section(Text key, Help help) {
  const Json& value = take(key, help, [&] { return Json{{"type", "section"}}; });
  if (!value.is_null() && !value.is_object()) refuse(key, "must be an object of options, not " + shown(value));
  Spec inner = *this;
  inner.given_ = &value;
  inner.path_.push_back(key);
  inner.known_ = &state_->add_section(inner.path_of(""), &value);
  return inner;
}

const Json& Spec::raw(Text key, Help shape, Help help) {
  return take(key, help, [&] { return Json{{"type", "json"}, {"shape", shape}}; });
}

bool Spec::given() const { return given_->is_object(); }

bool Spec::has(Text key) const { return given_->contains(key) && !given_->at(key).is_null(); }

void Spec::fill(Text key, const Json& value) {
  if (!given()) return;
  Json* section = &state_->filled;
  for (const std::string& step : path_) section = &(*section)[step];
  (*section)[key] = value;
}

void Spec::refuse(Text key, Text problem) const {
  throw Refusal("The option " + in_quotes(path_of(key)) + " " + problem + ".");
}

void Spec::refuse_unknown_keys() const {
  for (const auto& [prefix, section] : state_->sections) {
    for (const auto& item : section.given->items()) {
      if (item.value().is_null() || is_among(section.known, item.key())) continue;
      throw Refusal("There is no option " + in_quotes(prefix + item.key()) + ". The options here are " +
                    listed(section.known, section.known.size()) + ".");
    }
  }
}

const Json& Spec::filled() const { return state_->filled; }

const Json& Spec::descriptions() const { return state_->descriptions; }

double Spec::checked_number(Text key, const Json& value, Range range) const {
  const double number = value.is_number() ? value.get<double>() : std::nan("");
  const bool inside =
      range.open ? number > range.least && number < range.most : number >= range.least && number <= range.most;
  if (!inside) refuse(key, "must be a number" + in_words(range) + ", not " + shown(value));
  return number;
}

std::string Spec::path_of(Text key) const {
  std::string path;
  for (const std::string& step : path_) path += step + ".";
  return path + key;
}

double read_level(Spec& spec) {
  return spec.number("level", 0.95, {0.5, 0.9999}, "The share of samples in which an interval should hold the truth.");
}

std::uint64_t read_seed(Spec& spec) {
  return spec.integer("seed", 1, {.least = 0}, "Fixes the random numbers, so that a run can be repeated exactly.");
}

}  // namespace annuli
