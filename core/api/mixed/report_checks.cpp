// What was left out of the data, and how far the search for the optimum can be trusted.
#include <set>

#include "api/mixed/report.hpp"
#include "methods/mixed/estimates.hpp"

namespace annuli::mixed {
namespace {

constexpr std::size_t kFewRecaptures = 10;
constexpr std::size_t kMostCodes = 30;

// The number of different values in a column that could hold codes of categories; otherwise 0.
std::size_t codes_in(const Column& column) {
  if (column.is_category()) return 0;
  std::set<double> codes;
  for (const double value : column.values) {
    codes.insert(value);
    if (value != std::floor(value) || codes.size() > std::min(kMostCodes, column.values.size() / 2)) return 0;
  }
  return codes.size();
}

void report_codes(Report& report) {
  for (const Column& column : report.tagged().predictors) {
    const std::size_t codes = codes_in(column);
    if (codes < 2) continue;
    std::vector<std::string> categories = report.options.categories;
    categories.push_back(column.name);
    report.warn("predictor-as-number", Severity::kCaution,
                column.name + " has only " + show(codes) +
                    " different values, all whole numbers, and was taken as a quantity with one "
                    "slope. If the numbers are labels, "
                    "such as codes of populations or years of birth, take them as categories, so that each gets its "
                    "own estimate.",
                {"Take " + column.name + " as categories", {{"categories", categories}}});
  }
}

void report_optima(Report& report, const Outcome& outcome) {
  if (outcome.other_optima.empty()) return;
  const Group& group = report.groups.list[report.groups.largest(1).front()];
  const auto curve_at = [&](const Eigen::VectorXd& unknowns) {
    const Eigen::Vector3d values = typical(group.row, unknowns);
    const auto shown = [&](int k) {
      return show(natural_estimate(report.tagged().units, k, values[k], 0, 0).value, 3);
    };
    return "(Linf " + shown(kLinf) + ", K " + shown(kRate) + ")";
  };
  const Eigen::Index size = report.problem().size();
  std::vector<std::string> gaps;
  for (std::size_t k = 0; k < outcome.other_optima.size(); ++k) {
    const Eigen::Map<const Eigen::VectorXd> unknowns(&outcome.other_unknowns[k * size], size);
    gaps.push_back(show(2 * outcome.other_optima[k], 3) + " " + curve_at(unknowns));
  }
  const bool close = outcome.other_optima.front() < 3;
  report.warn("several-optima", close ? Severity::kCaution : Severity::kNote,
              "The likelihood has more than one peak. The highest found is reported " +
                  curve_at(report.solution.unknowns) + "; at the " + (gaps.size() == 1 ? "other" : "others") +
                  " the AIC is worse by " + listed(gaps) + ". " +
                  (group.label.empty() ? "" : "These values are for " + group.label + ", the largest group. ") +
                  (close ? "Other parameters fit about as well, and the intervals do not show it. Try "
                           "another curve or fewer predictors."
                         : "A program that starts from one guess may report a lower peak. Compare another curve "
                           "before reading much into Linf or K."));
}

void report_integration(Report& report) {
  const Likelihood& likelihood = report.solution.likelihood;
  const auto fish = static_cast<double>(report.tagged().fish.size());
  const double doubtful = likelihood.rough_fish() + likelihood.blunt_fish();
  if (report.problem().direct) {
    if (report.options.integration == Integration::kAutomatic) {
      report.warn(
          "quadrature-used", Severity::kNote,
          "Quite different curves fit some fish about equally well, and the Laplace approximation breaks down "
          "on them, so the likelihood was found by quadrature instead. The estimates are the better for it, but "
          "the AIC is good only to a few units in a thousand fish. To compare it closely with another model's, "
          "integrate both by quadrature.");
    }
    if (doubtful > 0.05 * fish) {
      report.warn("approximation-rough", Severity::kCaution,
                  "The quadrature is coarse for " + counted(doubtful, "fish", "fish") +
                      ", so the AIC and the standard deviations may be off. Let fewer "
                      "parameters vary by fish.");
    }
  } else if (likelihood.rough_fish() > 5e-4 * fish || doubtful > std::max(2.0, 0.01 * fish)) {
    report.warn("approximation-rough", Severity::kCaution,
                "Quite different curves fit " + counted(doubtful, "fish", "fish") +
                    " about equally well. The Laplace approximation flatters such fish, so the AIC may be too low and "
                    "the standard deviations and correlations biased. Integrate by quadrature, which is slower, or let "
                    "fewer parameters vary by fish.",
                use_quadrature(report));
  }
}

}  // namespace

Remedy estimate_correlations(const Report& report) {
  const bool applies = !report.problem().model.correlated && report.problem().pairs.size() > 1;
  return applies ? Remedy{"Estimate the correlations", {{"correlated", true}}} : Remedy();
}

Remedy use_quadrature(const Report& report) {
  if (report.options.integration == Integration::kQuadrature) return {};
  return {"Integrate by quadrature", {{"integration", std::string("quadrature")}}};
}

void report_data(Report& report) {
  const Tagged& tagged = report.tagged();
  std::size_t recaptured = 0;
  for (const Group& group : report.groups.list) recaptured += group.recaptured;
  report.result.statistics = {
      {"n", tagged.fish.size()}, {"lengths", tagged.captures.size()}, {"recaptured", recaptured}};

  report.result.skipped.push_back({"have a length of 0", tagged.zero_length_lines});
  for (const ChangingPredictor& changing : tagged.changing) {
    report.result.skipped.push_back({"belong to a tag whose " + changing.column + " changes", changing.lines});
    report.warn(
        "predictor-changes", Severity::kCaution,
        changing.column + " is not the same at every capture of " + (changing.tags.size() == 1 ? "tag " : "tags ") +
            listed(changing.tags) +
            ". That is a typing slip, or two fish with one tag, so they were left out. Correct the rows to bring "
            "them back.");
  }
  report_codes(report);
  if (report.problem().pairs.empty()) return;
  if (recaptured == 0) {
    report.warn("no-recaptures", Severity::kSerious,
                "No fish was seen twice, so variation between individuals and measurement error are hardly separable: "
                "only the way in which the scatter changes with age tells them apart. Do not rely on the standard "
                "deviations or on single fish. Check that " +
                    report.sample.roles.at("id").name + " is the column of tags, or use the curve method.");
  } else if (recaptured < kFewRecaptures) {
    report.warn("few-recaptures", Severity::kCaution,
                "Only " + counted(recaptured, "fish was", "fish were") +
                    " seen more than once, which is little from which to separate variation between "
                    "individuals from measurement error. Mind the intervals of the standard "
                    "deviations, or let only Linf vary.",
                report.problem().pairs.size() > 1
                    ? Remedy{"Let only Linf vary", {{"random", std::vector<std::string>{"Linf"}}}}
                    : Remedy());
  }
}

void report_search(Report& report, const Outcome& outcome) {
  const Solution& solution = report.solution;
  Result& result = report.result;
  result.converged = solution.converged;
  result.statistics = result.statistics + Row{{"curve", curve_names()[static_cast<int>(report.curve())]},
                                              {"parameters", report.problem().size()},
                                              {"logLik", solution.likelihood.log_likelihood()},
                                              {"aic", solution.aic()},
                                              {"integration", report.problem().direct ? "quadrature" : "laplace"}};
  if (!solution.converged) {
    report.warn("not-converged", Severity::kSerious,
                "The fit did not settle at a maximum of the likelihood, so the estimates are only the best found and "
                "have no intervals. Look for wrong ages or lengths, use fewer predictors, or let fewer parameters vary "
                "by fish.");
  }
  report_optima(report, outcome);
  report_integration(report);
}

}  // namespace annuli::mixed
