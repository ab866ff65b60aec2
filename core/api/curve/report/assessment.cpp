#include "api/curve/report/assessment.hpp"

#include "api/curve/report/fields.hpp"
#include "methods/curve/derived.hpp"

namespace annuli::curve {
namespace {

// To the unit that assessments use, where that of the file is known.
struct Conversion {
  double factor = 1;
  std::string unit = "as in the file";
  bool is_known = false;
};

Conversion conversion_of(const Sample& sample, const std::string& role, const char* unit,
                         std::initializer_list<std::pair<const char*, double>> factors) {
  for (const auto& [name, factor] : factors) {
    if (sample.has(role) && sample.roles.at(role).unit == name) return {factor, unit, true};
  }
  return {};
}

Estimate scaled(const Estimate& estimate, double factor) {
  return {estimate.value * factor, estimate.se * factor, estimate.lower * factor, estimate.upper * factor};
}

// The correlations are those of the linear approximation, so that the diagonal is `se` squared under a jackknife too.
void add_covariance(const Analysis& analysis, Result& result) {
  // With more estimates than this, the pairs from two different groups are left out.
  constexpr std::size_t kMostInFull = 100;
  std::vector<const Target*> parameters;
  for (const Target& target : analysis.targets) {
    if (target.use == Target::kParameter) parameters.push_back(&target);
  }
  const auto& names = analysis.fit.model.design.curve.parameters;
  for (const Target* first : parameters) {
    for (const Target* second : parameters) {
      const bool across = first->quantity.group != second->quantity.group && !first->is_common && !second->is_common;
      if (across && parameters.size() > kMostInFull) continue;
      const double product = first->estimate.se * second->estimate.se;
      const double correlation =
          std::isfinite(product) ? analysis.covariance.correlation(first->quantity, second->quantity) : kNone;
      result.table("covariance")
          .add({{"name", names[first->quantity.slot].name},
                group_field(analysis.data, first->quantity.group, first->is_common),
                {"otherName", names[second->quantity.slot].name},
                {"otherGroup", group_field(analysis.data, second->quantity.group, second->is_common).cell},
                {"covariance", correlation * product},
                {"correlation", correlation}});
    }
  }
}

void add_transition(const Analysis& analysis, Result& result) {
  constexpr double kMostAges = 200;
  constexpr double kMostRows = 5e5;
  const Data& data = analysis.data;
  const std::vector<double> edges = transition_bins(analysis);
  const std::vector<double> ages = analysis.options.ages.empty()
                                       ? whole_ages(data.scales.youngest, data.scales.oldest, kMostAges)
                                       : analysis.options.ages;
  if (const double rows = 1.0 * edges.size() * ages.size() * data.groups.size(); rows > kMostRows) {
    throw Refusal("The transition matrices would have " + show(rows) + " entries, and the limit is " + show(kMostRows) +
                  ". Raise the option \"assessment.width\", or fit fewer groups.");
  }
  Table& table = result.table("transition");
  std::vector<std::string> missing;
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    for (const double age : ages) {
      const std::vector<double> shares = transition_shares(analysis, group, age, edges);
      if (shares.empty()) missing.push_back(name_of({Quantity::kLengthAtAge, group, age}, analysis, false));
      for (std::size_t bin = 0; bin < shares.size(); ++bin)
        table.add({group_field(data, group), {"age", age}, {"length", edges[bin]}, {"share", shares[bin]}});
    }
  }
  if (missing.empty()) return;
  result.warnings.push_back(
      {"assessment-incomplete", Severity::kCaution,
       "The transition matrix leaves out ages at which the curve is not above 0: see " + listed(missing) + "."});
}

// Its lengths are means, so under lognormal errors they lie above the curve.
void add_stock_synthesis(const Analysis& analysis, std::size_t group, const Conversion& length,
                         const Conversion& weight, Table& table) {
  const Model& model = analysis.fit.model;
  const Errors errors = model.design.errors;
  const double level = analysis.options.level;
  const auto add = [&](const char* name, const Row& columns, const Cell& unit = {}) {
    table.add(Row{{"name", name}, group_field(analysis.data, group)} + columns + Row{{"unit", unit}});
  };
  const CurveConstants& ages = model.design.constants;
  const Estimate& young = analysis.ingredient({Quantity::kLengthAtAge, group, ages.first_age});
  const Estimate& old = analysis.ingredient({Quantity::kLengthAtAge, group, ages.last_age});
  const double sigma = analysis.scatter.sigma(group, young.value);
  const double factor = length.factor * (errors == Errors::kLognormal ? std::exp(sigma * sigma / 2) : 1);
  const auto cv_of = [&](LocalPlace place, double mean) {
    if (errors == Errors::kCv)
      return columns_of(analysis.scatter.estimate(group, model.has_two_cvs() ? place : kLogSigmaPlace, level));
    return Row{{"estimate", errors == Errors::kLognormal ? std::sqrt(std::expm1(sigma * sigma))
                            : mean > 0                   ? sigma / mean
                                                         : kNone}};
  };
  add("Growth_Age_for_L1", {{"estimate", ages.first_age}});
  add("Growth_Age_for_L2", {{"estimate", ages.last_age}});
  add("L_at_Amin", columns_of(scaled(young, factor)), length.unit);
  add("L_at_Amax", columns_of(scaled(old, factor)), length.unit);
  add("VonBert_K", columns_of(analysis.ingredient({Quantity::kRate, group})));
  add("CV_young", cv_of(kLogSigmaPlace, young.value));
  add("CV_old", cv_of(kLogOldCvPlace, old.value));
  if (analysis.length_weight.empty()) return;
  if (const auto& relation = analysis.length_weight[analysis.data.groups[group].code]) {
    add("Wtlen_1", columns_of(scaled(relation->weight_at(1 / length.factor, level), weight.factor)), weight.unit);
    add("Wtlen_2", columns_of(relation->power_estimate(level)));
  }
}

void warn_of_assessment(const Analysis& analysis, bool knows_length, bool knows_weight, Warnings& warnings) {
  const Options& options = analysis.options;
  const Model& model = analysis.fit.model;
  if (options.curve != Options().curve) {
    warnings.push_back(
        {"assessment-incomplete", Severity::kCaution,
         std::string("The parameters for Stock Synthesis") +
             (has_growth_performance(model) ? "" : " and the growth performance index") +
             " are those of the von Bertalanffy curve, so they are left out. Fit that curve to get them."});
  } else if (options.errors == Errors::kNormal) {
    warnings.push_back(
        {"assessment-errors",
         Severity::kCaution,
         "Stock Synthesis lets the CV change linearly with length, but this fit has one standard deviation. Its two "
         "CVs are right at the reference ages, and overstate the scatter between them. Fit the same model for them.",
         {"Fit two CVs", {{"errors", std::string("cvLinear")}}}});
  }
  if (!has_growth_performance(model)) return;
  std::vector<std::string> doubts;
  if (!knows_length) doubts.emplace_back("lengths");
  if (!knows_weight && analysis.sample.has("weight")) doubts.emplace_back("weights");
  const std::string& age_unit = analysis.sample.roles.at("age").unit;
  if (!age_unit.empty() && age_unit[0] != 'y') {
    warnings.push_back({"assessment-units", Severity::kCaution,
                        "Stock Synthesis and the growth performance index take K per year, but these ages are in " +
                            age_unit + ". Give the ages in years."});
  }
  if (doubts.empty()) return;
  warnings.push_back({"assessment-units", Severity::kCaution,
                      "Stock Synthesis and the growth performance index are in cm and kg, but the unit of these " +
                          listed(doubts) +
                          " is not known, so they were not converted. State it in the option \"units\"."});
}

}  // namespace

void report_assessment(const Analysis& analysis, Result& result) {
  add_covariance(analysis, result);
  add_transition(analysis, result);
  const Model& model = analysis.fit.model;
  const Conversion length =
      conversion_of(analysis.sample, "length", "cm", {{"mm", 0.1}, {"cm", 1}, {"m", 100}, {"in", 2.54}});
  const Conversion weight =
      conversion_of(analysis.sample, "weight", "kg",
                    {{"mg", 1e-6}, {"g", 1e-3}, {"kg", 1}, {"oz", 0.028349523125}, {"lb", 0.45359237}});
  for (std::size_t group = 0; has_growth_performance(model) && group < model.parts.size(); ++group) {
    result.table("growthPerformance")
        .add(Row{group_field(analysis.data, group)} + columns_of(growth_performance(analysis, group, length.factor)) +
             Row{{"unit", length.unit}});
    if (!model.design.curve.family.seasonal)
      add_stock_synthesis(analysis, group, length, weight, result.table("stockSynthesis"));
  }
  warn_of_assessment(analysis, length.is_known, weight.is_known, result.warnings);
}

}  // namespace annuli::curve
