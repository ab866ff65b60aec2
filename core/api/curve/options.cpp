#include <algorithm>
#include <nlohmann/json.hpp>

#include "api/curve/method.hpp"
#include "api/design.hpp"
#include "methods/curve/design.hpp"

namespace annuli::curve {
namespace {

constexpr Range kSize{0, 1e12};

Spec::Names forms_of(const std::string& curve) {
  Spec::Names names;
  for (const NamedCurve& entry : curve_table()) {
    if (entry.name == curve && !entry.form.empty()) names.push_back(entry.form);
  }
  return names;
}

// The von Bertalanffy curve has every form.
std::string read_form(Spec& spec, const std::string& curve) {
  std::string form = spec.choice(
      "form", forms_of(Options().curve),
      "The parameters in which the von Bertalanffy curve is reported. The first three suit the sigmoid curves too.");
  const Spec::Names own = forms_of(curve);
  if (form != Options().form && std::count(own.begin(), own.end(), form) == 0) {
    spec.refuse("form", own.empty() ? "does not apply to the " + curve + " curve, which has only one"
                                    : "must be " + listed(own, own.size(), "or") + " for the " + curve + " curve");
  }
  return form;
}

std::map<std::string, double> read_fixed(Spec& spec) {
  const Json& given = spec.raw("fixed", "Record<string, number | null>",
                               "Parameters to hold at a value, such as t0=0. The ogle form needs Lr or tr here.");
  if (!given.is_null() && !given.is_object())
    spec.refuse("fixed", "must give a value for each parameter, such as {\"t0\": 0}");
  std::map<std::string, double> fixed;
  for (const auto& item : given.items()) {
    if (item.value().is_null()) continue;
    if (!item.value().is_number() || std::abs(item.value().get<double>()) > kSize.most) {
      spec.refuse("fixed." + item.key(), "must be a number, of at most 1e12 in size");
    }
    fixed[item.key()] = item.value().get<double>();
  }
  return fixed;
}

std::vector<double> read_reference_ages(Spec& spec) {
  std::vector<double> ages = spec.numbers("referenceAges", kSize, 2,
                                          "The two ages of the Francis form, the Schnute curve, cvLinear errors and "
                                          "Stock Synthesis; the youngest and oldest if absent.");
  if (spec.has("referenceAges") && (ages.size() != 2 || ages[0] >= ages[1])) {
    spec.refuse("referenceAges", "must be two ages, the younger first");
  }
  return ages;
}

void read_dome(Spec& gear, Selectivity& selectivity) {
  constexpr std::size_t kMostKnots = 200;
  std::vector<double>& lengths = selectivity.lengths =
      gear.numbers("lengths", kSize, kMostKnots, "Lengths at which the chance of capture is known.");
  std::vector<double>& values = selectivity.values = gear.numbers(
      "values", kSize, kMostKnots,
      "The relative chances at those lengths. They are joined by straight lines, and level beyond the ends.");
  if (lengths.empty() && values.empty()) return;
  if (lengths.size() < 2 || std::adjacent_find(lengths.begin(), lengths.end(), std::greater_equal()) != lengths.end())
    gear.refuse("lengths", "must be two or more lengths, in rising order");
  if (values.size() != lengths.size())
    gear.refuse("values", "must have one value for each of the " + show(lengths.size()) + " lengths");
  const double highest = *std::max_element(values.begin(), values.end());
  if (highest == 0) gear.refuse("values", "must not all be 0");
  for (double& value : values) value /= highest;
}

std::optional<Selectivity> read_selectivity(Spec& spec) {
  Spec gear = spec.section(
      "selectivity", "The known chance of catching or keeping a fish, by its length. The parts given are multiplied.");
  const auto least =
      gear.optional_number("minLength", kSize, "No shorter fish is in the sample, as under a legal size.");
  const auto most = gear.optional_number("maxLength", kSize, "No longer fish is in the sample.");
  const auto l50 = gear.optional_number("l50", kSize, "The length at which the gear catches half of the fish.");
  const auto l95 = gear.optional_number("l95", kSize, "The length at which it catches 95 % of them.");
  Selectivity selectivity{least.value_or(-HUGE_VAL), most.value_or(HUGE_VAL)};
  read_dome(gear, selectivity);
  if (selectivity.most <= selectivity.least)
    gear.refuse("maxLength", "must be above the minimum length, " + show(selectivity.least));
  if (l50 && l95) {
    if (*l95 <= *l50) gear.refuse("l95", "must be above the length at which half are caught, " + show(*l50));
    selectivity.logistic = {*l50, *l95};
  } else if (l50 || l95) {
    gear.refuse(l50 ? "l95" : "l50", "is needed too, for a logistic curve takes two lengths");
  }
  return least || most || l50 || !selectivity.lengths.empty() ? std::optional(selectivity) : std::nullopt;
}

std::optional<AgeingError> read_ageing_error(Spec& spec) {
  Spec section = spec.section("ageingError", "Allows for ages that are misread.");
  AgeingError error{
      section.names("readings", {}, "Columns with one reader's whole ages each. Gaps are allowed.")
          .value_or(Spec::Names()),
      section.optional_number(
          "cv", {kLeastReadingCv, kMostReadingCv},
          "A reading's standard deviation over the true age, such as 0.1. Estimated from the readings if absent.")};
  return error.cv || !error.readings.empty() ? std::optional(error) : std::nullopt;
}

std::optional<Assessment> read_assessment(Spec& spec) {
  Spec section = spec.section("assessment",
                              "Adds the parameters for Stock Synthesis, the age-length transition matrix, the growth "
                              "performance index and the covariance.");
  const Assessment assessment{section.optional_number(
      "width", {0, kSize.most, true}, "The width of the transition matrix's length bins; a round one if absent.")};
  return section.given() ? std::optional(assessment) : std::nullopt;
}

}  // namespace

Spec::Names curve_names() {
  Spec::Names names;
  for (const NamedCurve& entry : curve_table()) {
    if (names.empty() || names.back() != entry.name) names.push_back(entry.name);
  }
  return names;
}

std::pair<Errors, bool> read_errors(Spec& spec) {
  const std::string name = spec.choice("errors", {"normal", "lognormal", "cv", "cvLinear"},
                                       "How lengths scatter: equally at all ages, equally in logs, in proportion to "
                                       "the mean, or in a proportion that changes with length.");
  return {name == "normal"      ? Errors::kNormal
          : name == "lognormal" ? Errors::kLognormal
                                : Errors::kCv,
          name == "cvLinear"};
}

Options read_options(Spec& spec, Plan& plan) {
  Options options;
  options.curve = spec.choice("curve", curve_names(), "The shape of growth that is fitted.");
  options.form = read_form(spec, options.curve);
  options.fixed = read_fixed(spec);
  options.reference_ages = read_reference_ages(spec);
  std::tie(options.errors, options.cv_linear) = read_errors(spec);
  options.by_group = spec.names(
      "byGroup", {},
      "The parameters that differ between groups, sigma among them; chosen by tests, with one sigma, if absent.");
  if (options.by_group) options.own_sigmas = std::erase(*options.by_group, "sigma") > 0;
  options.curves = spec.names("curves", curve_names(), "Curves to rank by AICc and average.").value_or(Spec::Names());
  options.interval =
      spec.enumerated<Interval>("interval", {"profile", "bootstrap", "wald"}, "How intervals are found.");
  options.replicates = spec.integer("replicates", options.replicates, {10, 100000}, "The number of bootstrap samples.");
  options.resample = spec.enumerated<Resample>(
      "resample", {"residuals", "cases"},
      "What the bootstrap draws: residuals, or whole cases: fish within groups, or clusters.");
  options.subsample = read_subsample(spec, plan);
  options.selectivity = read_selectivity(spec);
  options.ageing_error = read_ageing_error(spec);
  if (options.ageing_error) plan.readings = options.ageing_error->readings;
  Spec predict = spec.section("predict", "Lengths and ages to read off the curve.");
  options.ages = predict.numbers("ages", kSize, 1000, "Ages at which to give the mean length.");
  options.lengths = predict.numbers("lengths", kSize, 1000, "Lengths at which to give the age.");
  options.assessment = read_assessment(spec);
  options.brief = spec.choice("detail", {"full", "brief"},
                              "Brief is for many subsets. It leaves out profiles and quantiles, and draws fewer "
                              "points, with Wald bands.") == "brief";
  options.level = read_level(spec);
  options.seed = read_seed(spec);
  return options;
}

}  // namespace annuli::curve
