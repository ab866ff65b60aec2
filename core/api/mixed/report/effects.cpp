// The tables `effects` and `effectPoints`: what the predictors of stocks do, in a biologist's units.
#include "api/mixed/report.hpp"
#include "methods/mixed/estimates.hpp"
#include "methods/mixed/round_step.hpp"
#include "numerics/distributions.hpp"

namespace annuli::mixed {
namespace {

// A slope is stated for the first round step above this share of the predictor's standard deviation between stocks.
constexpr double kLeastStep = 0.6;

void report_changes(Report& report) {
  const Design& design = *report.problem().design;
  const std::vector<CheckedEstimate> estimates = coefficient_estimates(report.solution, report.critical_value);
  for (std::size_t k = 0; k < estimates.size(); ++k) {
    const Coefficient& coefficient = design.coefficients[k];
    if (coefficient.term.empty()) continue;
    const Estimate& slope = estimates[k].estimate;
    const double step = coefficient.is_slope ? round_step(kLeastStep * coefficient.unit) : 1;
    const auto change = [&](double value) {
      return coefficient.parameter == kLocation ? step * value : 100 * std::expm1(step * value);
    };
    report.result.table("effects").add(
        {{"parameter", parameter_name(report.curve(), coefficient.parameter)},
         {"term", coefficient.term},
         {"level", coefficient.level.empty() ? Cell() : coefficient.level},
         {"baseline", coefficient.baseline.empty() ? Cell() : coefficient.baseline},
         {"step", coefficient.is_slope ? Cell(step) : Cell()},
         {"change", change(slope.value)},
         {"lower", change(slope.lower)},
         {"upper", change(slope.upper)},
         {"p", f_upper_tail(std::pow(slope.value / slope.se, 2), 1, degrees_of_freedom(design))}});
  }
}

// A partial residual plot: the parameter against one predictor, with the other terms at their means over the stocks.
void report_points(Report& report, int parameter, const Column& predictor, const Pooling& pooling,
                   const std::vector<OwnFit>& own_fits) {
  const Problem& problem = report.problem();
  const Units& units = report.tagged().units;
  const auto is_plotted = [&](const Entry& entry) {
    return problem.design->coefficients[entry.coefficient].term == predictor.name;
  };
  std::map<std::uint16_t, double> means;
  for (std::size_t stock = 0; stock < pooling.size(); ++stock) {
    for (const Entry& entry : problem.row_of(stock)) {
      if (entry.parameter == parameter && !is_plotted(entry))
        means[entry.coefficient] += entry.value / static_cast<double>(pooling.size());
    }
  }
  for (std::size_t stock = 0; stock < pooling.size(); ++stock) {
    std::vector<Entry> row;
    row.reserve(means.size());
    for (const auto& [coefficient, mean] : means)
      row.push_back({coefficient, static_cast<std::uint16_t>(parameter), mean});
    for (const Entry& entry : problem.row_of(stock)) {
      if (entry.parameter != parameter || is_plotted(entry)) row.push_back(entry);
    }
    const Estimate line = typical_estimates(report.solution, row, report.critical_value)[parameter].estimate;
    const double others =
        (typical(problem.row_of(stock), report.solution.unknowns) - typical(row, report.solution.unknowns))[parameter];
    const auto partial = [&](double value) { return natural_estimate(units, parameter, value - others, 0, 0).value; };
    const OwnFit& own = own_fits[stock];
    const double value = predictor.values[stock];
    report.result.table("effectPoints")
        .add({{"parameter", parameter_name(report.curve(), parameter)},
              {"term", predictor.name},
              {"stock", report.tag_of(stock)},
              {"value", predictor.is_category() ? Cell() : Cell(value)},
              {"level", predictor.is_category() ? predictor.labels[static_cast<std::size_t>(value)] : Cell()},
              {"typical", line.value},
              {"lower", line.lower},
              {"upper", line.upper},
              {"pooled", partial(pooling[stock].individual.parameters[parameter])},
              {"own", std::isnan(own.estimates[parameter].value) ? kNone : partial(own.parameters[parameter])}});
  }
}

}  // namespace

void report_effects(Report& report, const Pooling& pooling, const std::vector<OwnFit>& own_fits) {
  report_changes(report);
  for (int k = 0; k < 3; ++k) {
    const Terms& terms = report.problem().model.terms[k];
    for (const Term& term : terms) {
      // In an interaction, a predictor has no one effect to draw.
      const auto interacts = [&](const Term& other) {
        return other.size() > 1 && std::find(other.begin(), other.end(), term[0]) != other.end();
      };
      if (std::none_of(terms.begin(), terms.end(), interacts)) {
        report_points(report, k, report.tagged().predictors[term[0]], pooling, own_fits);
      }
    }
  }
}

}  // namespace annuli::mixed
