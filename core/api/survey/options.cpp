#include "api/survey/method.hpp"

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>
#include <numeric>

#include "api/priors.hpp"
#include "api/sampling.hpp"

namespace annuli::survey {
namespace {

double needed(Spec& section, const std::string& key, Range range, const std::string& help) {
  const auto value = section.optional_number(key, range, help);
  if (!value && section.given()) section.refuse(key, "is needed");
  return value.value_or(0);
}

// The middle of the day "MM-DD", in a year of 365.
std::optional<double> read_peak(Spec& section) {
  const Json& given = section.raw("peak", "string", R"(The day of most spawning, as "MM-DD".)");
  if (given.is_null()) return std::nullopt;
  constexpr std::array kDays{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  const std::string text = given.is_string() ? given.get<std::string>() : "";
  const auto two_digits = [&](std::size_t at) {
    const bool valid = text.size() == 5 && text[2] == '-' && std::isdigit(static_cast<unsigned char>(text[at])) &&
                       std::isdigit(static_cast<unsigned char>(text[at + 1]));
    return valid ? std::stoi(text.substr(at, 2)) : 0;
  };
  const int month = two_digits(0);
  const int day = two_digits(3);
  if (month < 1 || month > 12 || day < 1 || day > kDays[month - 1] + (month == 2 ? 1 : 0)) {
    section.refuse("peak", R"(must be a month and a day, such as "04-24")");
  }
  return (std::accumulate(kDays.begin(), kDays.begin() + month - 1, day) - 0.5) / 365;
}

std::optional<Spawning> read_spawning(Spec& spec) {
  Spec section = spec.section("spawning", "The spawning season, for models IV and V: peak or mu, and weeks or tau.");
  const auto peak = read_peak(section);
  const auto weeks = section.optional_number("weeks", {0.5, 53}, "The weeks in which 95 % of the fish are spawned.");
  const auto mu = section.optional_number("mu", {0, 1}, "The peak of spawning, as a fraction of the year.");
  const auto tau = section.optional_number("tau", {0, 5000}, "How concentrated spawning is: 0 is even all year.");
  const YearClass year_class = read_year_class(section);
  if (!section.given()) return std::nullopt;
  if (peak.has_value() == mu.has_value())
    spec.refuse("spawning", "needs its peak, as a day (peak) or as mu, and not both");
  if (weeks.has_value() == tau.has_value())
    spec.refuse("spawning", "needs its length, as weeks or as tau, and not both");
  return Spawning{peak.value_or(mu.value_or(0)), weeks ? tau_of(*weeks) : tau.value_or(0), year_class};
}

std::optional<Fishery> read_fishery(Spec& spec) {
  Spec section = spec.section("yield", "Yield per recruit, for each draw of the growth parameters.");
  Fishery fishery{
      section
          .optional_number("a", {0, 1e9, true},
                           "Weight = a length^b, in the file's unit of length. Without a and b, they are fitted to the "
                           "column for weight.")
          .value_or(kNone),
      section.optional_number("b", {0, kMostWeightPower, true}, "The power of length in weight, usually near 3.")
          .value_or(kNone),
      section.numbers("mortality", {0, 20}, kOldestWinters, "Natural mortality a year, by age from 0."),
      section.numbers("selectivity", {0, 10}, kOldestWinters, "The share of F that each age meets, by age from 0.")};
  const auto oldest = section.optional_number("oldest", {0, kOldestWinters},
                                              "The last age. The last value of a shorter list holds up to it.");
  if (!section.given()) return std::nullopt;
  if (section.has("a") != section.has("b"))
    section.refuse(section.has("a") ? "b" : "a",
                   "is needed too. Give both a and b, or neither and the column for weight");
  if (oldest && *oldest != std::floor(*oldest)) section.refuse("oldest", "must be a whole number");
  for (const auto& [key, list] : {std::pair("mortality", &fishery.mortality), {"selectivity", &fishery.selectivity}}) {
    if (list->empty()) section.refuse(key, "needs a value for each age from 0");
    if (!oldest) continue;
    if (list->size() > *oldest + 1) section.refuse(key, "goes on past the oldest age, " + show(*oldest));
    list->resize(static_cast<std::size_t>(*oldest) + 1, double{list->back()});
  }
  if (fishery.selectivity.size() != fishery.mortality.size()) {
    section.refuse("selectivity", "has " + counted(fishery.selectivity.size(), "value", "values") +
                                      ", but needs one for each of the " + show(fishery.mortality.size()) +
                                      " in mortality, unless the oldest age is given");
  }
  if (*std::max_element(fishery.selectivity.begin(), fishery.selectivity.end()) == 0) {
    section.refuse("selectivity", "must be above 0 at some age, or nothing is caught");
  }
  return fishery;
}

ChosenFish read_one_fish(const Json& given) {
  Spec outer(Json{{"fish", given}}.dump());
  Spec fish = outer.section("fish", "");
  if (!fish.given()) outer.refuse("fish", "must not list null");
  ChosenFish chosen{};
  if (fish.has("line")) {
    chosen.line = fish.integer("line", 1, {.least = 1}, "");
  } else {
    chosen.cell = {needed(fish, "age", {0, kOldestWinters}, ""), needed(fish, "time", {0, 1}, ""),
                   needed(fish, "length", kPositive, ""), 1};
    if (chosen.cell.winters != std::floor(chosen.cell.winters)) fish.refuse("age", "must be a whole number of winters");
  }
  outer.refuse_unknown_keys();
  return chosen;
}

std::vector<ChosenFish> read_fish(Spec& spec) {
  constexpr std::size_t kMost = 10;
  const Json& given = spec.raw(
      "fish", "({ line: number } | { age: number; time: number; length: number })[]",
      R"(Up to 10 fish whose spawning times to give, each as {"line": 12} or {"age": 1, "time": 0.75, "length": 230}.)");
  if (!given.is_null() && (!given.is_array() || given.size() > kMost))
    spec.refuse("fish", "must be a list of at most 10 fish");
  std::vector<ChosenFish> fish;
  for (const Json& one : given) fish.push_back(read_one_fish(one));
  return fish;
}

// Those of every curve in the table, and then the rest.
std::vector<PriorSlot> prior_slots() {
  std::vector<PriorSlot> slots;
  const auto add = [&](const std::string& name, Bounds possible) {
    if (std::none_of(slots.begin(), slots.end(), [&](const PriorSlot& slot) { return slot.name == name; }))
      slots.push_back({name, possible});
  };
  for (const NamedCurve& entry : curve_table()) {
    for (const auto make : {entry.make, entry.with_given_age}) {
      if (make == nullptr) continue;
      for (const CurveParameter& parameter : make().parameters) add(parameter.name, possible_values(parameter.kind));
    }
  }
  add("sigma", {.lower = 0});
  add("share", {0, 1});
  add("kappa", {0, kMostConcentration});
  return slots;
}

void check_prior_names(const Spec& spec, const UserPriors& priors, const GrowthCurve& curve) {
  constexpr std::array<std::string_view, 5> kOfAnyCurve{"sigma", "share", "C", "kappa", "ts"};
  for (const auto& [name, prior] : priors) {
    if (curve.has(name) || std::count(kOfAnyCurve.begin(), kOfAnyCurve.end(), name) > 0) continue;
    spec.refuse("priors." + name, "names no parameter of the " + curve.name + " curve, which here has " +
                                      listed(curve.names()) + ". Remove that prior, or choose another curve or form");
  }
}

void read_given_point(Spec& spec, CurveChoice& choice) {
  constexpr double kLargest = 1e12;
  Spec fixed = spec.section("fixed", "The ogle form needs Lr or tr here. Any other parameter takes a prior instead.");
  choice.given_length = fixed.optional_number("Lr", {0, kLargest, true}, "The length whose age tr is wanted.");
  choice.given_age = fixed.optional_number("tr", {0, kLargest}, "The effective age whose length Lr is wanted.");
  if (choice.form == "ogle" && choice.given_length.has_value() == choice.given_age.has_value())
    spec.refuse("fixed", "needs either Lr or tr for the ogle form: the length whose age you want, or the reverse");
  if (choice.form != "ogle" && (choice.given_length || choice.given_age))
    spec.refuse("fixed", "applies only to the ogle form");
}

void read_reference_ages(Spec& spec, GrowthCurve& curve) {
  // Keeps its place in the filled spec, for the default comes from the data.
  if (curve.uses_reference_ages()) spec.fill("referenceAges", nullptr);
  const std::vector<double> ages = spec.numbers(
      "referenceAges", {0, 1e6}, 2,
      "The two effective ages of the Francis form and the Schnute curve; the youngest and oldest if absent.");
  if (!spec.has("referenceAges")) return;
  if (!curve.uses_reference_ages())
    spec.refuse("referenceAges", "applies only to the Francis form and the Schnute curve");
  if (ages.size() != 2 || ages[0] >= ages[1]) spec.refuse("referenceAges", "must be two ages, the younger first");
  curve.constants.first_age = ages[0];
  curve.constants.last_age = ages[1];
}

GrowthCurve read_curve(Spec& spec, const UserPriors& priors) {
  CurveChoice choice{spec.choice("curve", curve_names(), "The shape of growth that is fitted."),
                     spec.choice("form", forms_of(CurveChoice().name),
                                 "The parameters of the von Bertalanffy curve; the first three suit the sigmoid curves "
                                 "too. With a prior on L0, the default is original.")};
  if (!spec.has("form") && priors.contains("L0") && !forms_of(choice.name).empty())
    spec.fill("form", choice.form = "original");
  check_form(spec, choice);
  read_given_point(spec, choice);
  GrowthCurve curve(choice);
  read_reference_ages(spec, curve);
  check_prior_names(spec, priors, curve);
  return curve;
}

}  // namespace

void check_form(const Spec& spec, const CurveChoice& choice) {
  const Spec::Names own = forms_of(choice.name);
  if (choice.form == CurveChoice().form || std::count(own.begin(), own.end(), choice.form) > 0) return;
  spec.refuse("form", own.empty() ? "does not apply to the " + choice.name + " curve, which has only one"
                                  : "must be " + listed(own, own.size(), "or") + " for the " + choice.name + " curve");
}

SeasonalClock::Form read_season(Spec& spec, const std::string& help) {
  return spec.enumerated<SeasonalClock::Form>("season", {"piecewise", "somers", "vonMises"}, help);
}

YearClass read_year_class(Spec& spec) {
  return spec.enumerated<YearClass>(
      "yearClass", {"calendar", "season"},
      "Whether fish of one age were spawned in one calendar year, or in one season even if it spans 1 January.");
}

Options read_options(Spec& spec) {
  Spec::Names names;
  for (const ModelKind& kind : kModels) names.emplace_back(kind.name);
  Options options;
  options.models = spec.names("models", names, "The models to fit. The default is all that the inputs allow.");
  options.spawning = read_spawning(spec);
  options.season = read_season(spec, "The form of seasonal growth in models III and V.");
  options.priors = read_priors(spec, prior_slots()).by_name;
  options.curve = read_curve(spec, options.priors);
  options.fishery = read_fishery(spec);
  options.fish = read_fish(spec);
  options.each_season = spec.flag("eachSeason", false, "Also fits the fish of each survey season alone.");
  options.sampler = read_sampler_options(spec);
  options.level = read_level(spec);
  options.seed = read_seed(spec);
  if (options.models && options.models->empty()) spec.refuse("models", "must list at least one model");
  return options;
}

}  // namespace annuli::survey
