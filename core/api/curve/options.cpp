#include <nlohmann/json.hpp>

#include "api/curve/method.hpp"
#include "methods/curve/design.hpp"

namespace annuli::curve {
namespace {

constexpr Range kSize{0, 1e12};

Spec::Names form_names() {
  Spec::Names names;
  for (const NamedCurve& entry : curve_table()) {
    if (!entry.form.empty()) names.push_back(entry.form);
  }
  return names;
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
  std::vector<double> ages =
      spec.numbers("referenceAges", kSize, 2,
                   "The two ages of the Francis form and the Schnute curve; the youngest and oldest if absent.");
  if (spec.has("referenceAges") && (ages.size() != 2 || ages[0] >= ages[1])) {
    spec.refuse("referenceAges", "must be two ages, the younger first");
  }
  return ages;
}

}  // namespace

Spec::Names curve_names() {
  Spec::Names names;
  for (const NamedCurve& entry : curve_table()) {
    if (names.empty() || names.back() != entry.name) names.push_back(entry.name);
  }
  return names;
}

Errors read_errors(Spec& spec) {
  return spec.enumerated<Errors>(
      "errors", {"normal", "lognormal", "cv"},
      "How lengths scatter: equally at all ages, equally in logs, or in proportion to the mean.");
}

Options read_options(Spec& spec) {
  Options options;
  options.curve = spec.choice("curve", curve_names(), "The shape of growth that is fitted.");
  options.form = spec.choice("form", form_names(), "The parameters in which the von Bertalanffy curve is reported.");
  if (options.curve != Options().curve && options.form != Options().form) {
    spec.refuse("form", "applies only to the vonBertalanffy curve, not to " + options.curve);
  }
  options.fixed = read_fixed(spec);
  options.reference_ages = read_reference_ages(spec);
  options.errors = read_errors(spec);
  options.by_group = spec.names("byGroup", {}, "The parameters that differ between groups; chosen by tests if absent.");
  options.curves = spec.names("curves", curve_names(), "Curves to rank by AICc and average.").value_or(Spec::Names());
  options.interval =
      spec.enumerated<Interval>("interval", {"profile", "bootstrap", "wald"}, "How intervals are found.");
  options.replicates = spec.integer("replicates", options.replicates, {10, 100000}, "The number of bootstrap samples.");
  options.resample = spec.enumerated<Resample>("resample", {"residuals", "cases"},
                                               "What the bootstrap draws: residuals, or whole fish within groups.");
  Spec predict = spec.section("predict", "Lengths and ages to read off the curve.");
  options.ages = predict.numbers("ages", kSize, 1000, "Ages at which to give the mean length.");
  options.lengths = predict.numbers("lengths", kSize, 1000, "Lengths at which to give the age.");
  options.level = read_level(spec);
  options.seed = read_seed(spec);
  return options;
}

}  // namespace annuli::curve
