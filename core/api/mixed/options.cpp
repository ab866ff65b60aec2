#include "api/mixed/method.hpp"

#include <nlohmann/json.hpp>
#include <set>

namespace annuli::mixed {
namespace {

constexpr std::size_t kMostTerms = 20;
constexpr std::size_t kMostInteracting = 3;
constexpr std::size_t kMostChoices = 16;
constexpr std::size_t kMostCandidates = 256;
constexpr std::size_t kMostTags = 100;
constexpr std::array<const char*, 4> kKeys{"Linf", "K", "t0", "ti"};

Spec::Names curve_names() {
  Spec::Names names;
  for (const StandardCurve& curve : standard_curves()) names.push_back(curve.name);
  names.push_back(richards_curve()->name);
  return names;
}

const StandardCurve* curve_named(const std::string& name) {
  if (name == richards_curve()->name) return richards_curve();
  const auto& curves = standard_curves();
  return &*std::find_if(curves.begin(), curves.end(), [&](const StandardCurve& curve) { return curve.name == name; });
}

// "Pop:Cohort". A backslash keeps a colon as part of a column's name.
NamedTerm parsed_term(const std::string& text) {
  NamedTerm term(1);
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (text.compare(k, 2, "\\:") == 0) {
      term.back() += text[++k];
    } else if (text[k] == ':') {
      term.emplace_back();
    } else {
      term.back() += text[k];
    }
  }
  return term;
}

NamedTerms parsed_terms(const Spec& section, const std::string& key, const Spec::Names& texts) {
  if (texts.size() > kMostTerms) section.refuse(key, "takes at most " + show(kMostTerms) + " predictors");
  NamedTerms terms;
  for (const std::string& text : texts) {
    const NamedTerm term = parsed_term(text);
    const std::set<std::string> distinct(term.begin(), term.end());
    if (distinct.contains("") || distinct.size() < term.size() || term.size() > kMostInteracting) {
      section.refuse(key, "has \"" + text + "\", but a predictor is one column, or up to " + show(kMostInteracting) +
                              " different columns joined by colons");
    }
    terms.push_back(term);
  }
  return terms;
}

std::vector<NamedTerms> read_choices(Spec& section, const std::string& key) {
  const Json& value = section.raw(key, "(string | string[])[]",
                                  "The sets of predictors to try for " + key + R"(, such as [[], ["Pop"]].)");
  if (value.is_null()) return {};
  const std::string shape =
      "must be a list of 1 to " + show(kMostChoices) + R"( lists of predictors, such as [[], ["Pop"], ["Pop", "Sex"]])";
  if (!value.is_array() || value.empty() || value.size() > kMostChoices) section.refuse(key, shape);
  std::vector<NamedTerms> choices;
  for (const Json& choice : value) {
    if (!choice.is_array() && !choice.is_string()) section.refuse(key, shape);
    Spec::Names texts;
    for (const Json& text : choice) {
      if (!text.is_string()) section.refuse(key, shape);
      texts.push_back(text.get<std::string>());
    }
    const NamedTerms terms = parsed_terms(section, key, texts);
    const auto same = [&](const NamedTerms& known) {
      return std::is_permutation(known.begin(), known.end(), terms.begin(), terms.end());
    };
    if (std::any_of(choices.begin(), choices.end(), same)) section.refuse(key, "lists one set of predictors twice");
    choices.push_back(terms);
  }
  return choices;
}

// By parameter; empty where a section says nothing of one.
using TermChoices = std::array<std::vector<NamedTerms>, 3>;

// Either t0 or ti stands for the location of any curve. A parameter may be given under two keys, if they agree.
void add_choices(const Spec& section, std::size_t key, std::vector<NamedTerms> choices, TermChoices& all) {
  if (choices.empty()) return;
  const std::size_t parameter = std::min<std::size_t>(key, kLocation);
  if (!all[parameter].empty() && all[parameter] != choices) {
    section.refuse(kKeys[key], parameter == kLocation
                                   ? "differs from the other list for t0 or ti, but one list serves all curves"
                                   : "differs from the other list for " + std::string(kKeys[key]) + "; give only one");
  }
  all[parameter] = std::move(choices);
}

void read_models(Spec& spec, Options& options) {
  options.curves = {read_curve(spec)};
  Spec predictors = spec.section("predictors", "The columns on which each parameter depends.");
  options.predictors_given = predictors.given();
  TermChoices fixed;
  for (std::size_t k = 0; k < kKeys.size(); ++k) {
    const std::string key = kKeys[k];
    const auto texts =
        predictors.names(key, {}, "Columns, or interactions such as Pop:Cohort, that predict " + key + ".");
    if (texts) add_choices(predictors, k, {parsed_terms(predictors, key, *texts)}, fixed);
  }

  Spec candidates =
      spec.section("candidates", "Fits every combination of these curves and predictors, and ranks them.");
  options.ranked = candidates.given();
  if (const auto names = candidates.names("curves", curve_names(), "The curves to try.")) {
    if (names->empty()) candidates.refuse("curves", "must list at least one curve");
    options.curves.clear();
    options.curves_key = "candidates.curves";
    for (const std::string& name : *names) options.curves.push_back(curve_named(name));
  }
  TermChoices tried;
  const auto read_tried = [&](Spec section) {
    for (std::size_t k = 0; k < kKeys.size(); ++k) add_choices(section, k, read_choices(section, kKeys[k]), tried);
  };
  read_tried(candidates);
  read_tried(candidates.section("predictors", "Another place for the sets of predictors to try."));
  for (int k = 0; k < 3; ++k) {
    options.from_candidates[k] = !tried[k].empty();
    options.terms[k] = options.from_candidates[k] ? tried[k] : fixed[k];
    if (options.terms[k].empty()) options.terms[k].emplace_back();
  }
  std::size_t count = options.curves.size();
  for (const auto& choices : options.terms) count *= choices.size();
  if (count > kMostCandidates) {
    spec.refuse("candidates", "makes " + show(count) + " models, but the limit is " + show(kMostCandidates));
  }
  const auto only =
      candidates.optional_number("only", {1, static_cast<double>(options.ranked ? count : kMostCandidates)},
                                 "The number of one model of the ranking, to fit alone on the same fish.");
  if (only && *only != std::floor(*only)) candidates.refuse("only", "must be a whole number");
  if (only) options.only = static_cast<std::size_t>(*only) - 1;
}

void read_random(Spec& spec, Options& options) {
  const Spec::Names all{"Linf", "K", parameter_name(options.curves.front(), kLocation)};
  const Spec::Names names =
      spec.names("random", {kKeys.begin(), kKeys.end()}, "The parameters that vary between fish, or between stocks.")
          .value_or(all);
  spec.fill("random", names);
  options.base.random.fill(false);
  for (const std::string& name : names) {
    options.base.random[name == "Linf" ? kLinf : name == "K" ? kRate : kLocation] = true;
  }
  options.base.correlated =
      spec.flag("correlated", false,
                "Estimates the correlations between the parameters that vary, instead of assuming none.") &&
      std::count(options.base.random.begin(), options.base.random.end(), true) > 1;
}

void read_predict(Spec& spec, Options& options) {
  Spec predict = spec.section("predict", "Lengths to predict for single fish or stocks.");
  const Json& tags = predict.raw("tags", "(string | number)[]", "The tags whose whole curves are wanted.");
  const auto is_tag = [](const Json& tag) { return tag.is_string() || tag.is_number_integer(); };
  if (!tags.is_null() &&
      (!tags.is_array() || tags.size() > kMostTags || !std::all_of(tags.begin(), tags.end(), is_tag))) {
    predict.refuse("tags", "must be a list of at most " + show(kMostTags) + " tags");
  }
  for (const Json& tag : tags) options.tags.push_back(tag.is_string() ? tag.get<std::string>() : tag.dump());
  options.ages = predict.numbers("ages", {0, 1e9}, 100,
                                 "Ages at which to give the length of those tags, or of every listed fish or stock.");
}

void refuse_for_stocks(const Spec& spec, const Options& options) {
  if (options.base.random == std::array{false, false, false}) {
    spec.refuse(
        "random",
        "must name at least one parameter for stocks. For one curve through all the fish, use the curve method");
  }
  if (options.has_richards()) {
    spec.refuse(options.curves_key,
                "cannot have richards for stocks: each stock is also fitted alone, and could not share the one shape. "
                "Use the other curves, or the curve method with the stocks as groups");
  }
  if (options.replicates > 0) {
    spec.refuse(
        "validate",
        "follows single fish through life, and so does not apply to stocks. Leave it out, and compare models by AIC");
  }
  if (!options.tags.empty()) {
    spec.refuse("predict.tags",
                "does not apply to stocks, for every stock has its curve and its predictions. Leave it out");
  }
  if (options.integration == Integration::kQuadrature) {
    spec.refuse(
        "integration",
        "cannot be quadrature for stocks: its nodes cannot follow a curve that many fish fix closely. Leave it out");
  }
}

std::string capitalised(std::string name) {
  if (name[0] == 't') name[0] = 'T';
  return name;
}

}  // namespace

Options read_options(Spec& spec) {
  Options options;
  options.subjects = read_subjects(spec);
  read_models(spec, options);
  options.categories = spec.names("categories", {}, "Predictors whose numbers are labels, such as years of birth.")
                           .value_or(Spec::Names());
  read_random(spec, options);
  Spec validate = spec.section("validate", "Tests how well later lengths are predicted from a fish's first.");
  const int replicates = validate.integer("replicates", 5, {1, 100}, "How often to hold fish out and fit again.");
  options.replicates = validate.given() ? replicates : 0;
  read_predict(spec, options);
  options.listed_fish =
      spec.integer("listedFish", 5000, {0, 1e6}, "The most fish to list one by one; for stocks, the most of each.");
  options.integration = spec.enumerated<Integration>(
      "integration", {"automatic", "laplace", "quadrature"},
      "How the random effects are integrated out. Quadrature is slow, and needed only where Laplace fails.");
  options.level = read_level(spec);
  options.seed = read_seed(spec);
  if (options.of_stocks()) {
    refuse_for_stocks(spec, options);
    options.integration = Integration::kLaplace;
  }
  return options;
}

Options with_group_as_predictor(Options options, const Sample& sample, Spec& spec) {
  if (options.predictors_given) return options;
  Json filled = Json::object();
  for (int k = 0; k < 3; ++k) {
    if (options.from_candidates[k]) continue;
    Json& terms = filled[parameter_name(options.curves.front(), k)] = Json::array();
    if (!sample.has("group")) continue;
    const NamedTerm group{sample.roles.at("group").name};
    options.terms[k] = {NamedTerms{group}};
    terms.push_back(term_in_spec(group));
  }
  spec.fill("predictors", filled);
  return options;
}

Subjects read_subjects(Spec& spec) {
  return spec.enumerated<Subjects>("subjects", {"fish", "stocks"},
                                   "What has a curve of its own: each tagged fish, or each lake, year or other stock.");
}

const StandardCurve* read_curve(Spec& spec) {
  return curve_named(spec.choice("curve", curve_names(), "The shape of the growth curve."));
}

std::string term_in_spec(const NamedTerm& term) {
  std::string text;
  for (const std::string& name : term) {
    if (!text.empty()) text += ':';
    for (const char letter : name) text += letter == ':' ? "\\:" : std::string(1, letter);
  }
  return text;
}

std::string parameter_name(const StandardCurve* curve, int parameter) {
  return parameter == kLocation ? curve->location : kKeys[parameter];
}

std::string deviation_name(const StandardCurve* curve, int parameter) {
  return "sd" + capitalised(parameter_name(curve, parameter));
}

std::string correlation_name(const StandardCurve* curve, Pair pair) {
  return "cor" + parameter_name(curve, pair.column) + capitalised(parameter_name(curve, pair.row));
}

}  // namespace annuli::mixed
