// The tables `ranking`, `curveComparison` and `curveComparisonFish`.
#include <numeric>

#include "api/mixed/report.hpp"
#include "methods/mixed/estimates.hpp"
#include "methods/mixed/individuals.hpp"
#include "numerics/summaries.hpp"

namespace annuli::mixed {
namespace {

constexpr std::size_t kComparedFish = 2000;

// "Pop + Pop:Cohort", or "none".
std::string predictors_in_words(const Tagged& tagged, const Terms& terms) {
  std::string text;
  for (const Term& term : terms) {
    for (std::size_t k = 0; k < term.size(); ++k) {
      text += (k > 0 ? ":" : text.empty() ? "" : " + ") + tagged.predictors[term[k]].name;
    }
  }
  return text.empty() ? "none" : text;
}

Cell unsupported_in_words(const Tagged& tagged, const Model& model, const Outcome& outcome) {
  if (outcome.unsupported.empty()) return {};
  const Design design = make_design(tagged, model.terms);
  std::vector<Coefficient> coefficients;
  for (const double k : outcome.unsupported) coefficients.push_back(design.coefficients[static_cast<std::size_t>(k)]);
  return listed(terms_in_words(model.curve, coefficients, false));
}

}  // namespace

Row ranking_row(const Study& study, std::size_t index, const Outcome& outcome, bool validated) {
  const Model& model = study.candidates[index].model;
  const auto tested = [&](double value) { return validated ? Cell(value) : Cell(); };
  const ValidationScore& score = outcome.validation.mean;
  return {{"model", index + 1},
          {"curve", curve_names()[static_cast<int>(model.curve)]},
          {"Linf", predictors_in_words(study.tagged, model.terms[kLinf])},
          {"K", predictors_in_words(study.tagged, model.terms[kRate])},
          {"location", predictors_in_words(study.tagged, model.terms[kLocation])},
          {"parameters", outcome.verdict.parameters},
          {"logLik", outcome.verdict.log_likelihood},
          {"aic", outcome.aic()},
          {"validationR2", tested(score.r2)},
          {"validationR2Sd", tested(outcome.validation.r2_sd)},
          {"validationRmse", tested(score.rmse)},
          {"validationLargestError", tested(score.largest_error)},
          {"validationCoverage", tested(score.coverage)},
          {"replicates", tested(score.converged)},
          {"converged", outcome.verdict.converged != 0},
          {"optima", outcome.other_optima.size() + 1},
          {"integration", outcome.verdict.direct != 0 ? "quadrature" : "laplace"},
          {"unsupported", unsupported_in_words(study.tagged, model, outcome)}};
}

std::vector<std::size_t> ranked(const std::vector<Outcome>& outcomes) {
  std::vector<std::size_t> order(outcomes.size());
  std::iota(order.begin(), order.end(), 0);
  const auto standing = [&](std::size_t k) { return std::pair(outcomes[k].verdict.converged == 0, outcomes[k].aic()); };
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return standing(a) < standing(b); });
  return order;
}

void report_ranking(Report& report, const Study& study, const std::vector<Outcome>& outcomes, bool validated) {
  const std::vector<std::size_t> order = ranked(outcomes);
  std::vector<double> criteria;
  std::vector<std::string> failed;
  std::vector<std::string> unsupported;
  std::vector<std::string> direct;
  for (std::size_t index = 0; index < outcomes.size(); ++index) {
    const Outcome& outcome = outcomes[index];
    criteria.push_back(outcome.verdict.converged != 0 ? outcome.aic() : kNone);
    if (outcome.verdict.converged == 0) failed.push_back(show(index + 1));
    if (outcome.verdict.direct != 0) direct.push_back(show(index + 1));
    if (!outcome.unsupported.empty()) unsupported.push_back(show(index + 1));
  }
  const std::vector<double> weights = akaike_weights(criteria);
  for (std::size_t place = 0; place < order.size(); ++place) {
    const Outcome& outcome = outcomes[order[place]];
    const double r2 = outcome.validation.mean.r2;
    const auto better = std::count_if(outcomes.begin(), outcomes.end(),
                                      [&](const Outcome& other) { return other.validation.mean.r2 > r2; });
    Row row = Row{{"rank", place + 1}} + ranking_row(study, order[place], outcome, validated);
    const auto after_aic =
        std::find_if(row.begin(), row.end(), [](const Field& field) { return field.name == "aic"; }) + 1;
    row.insert(after_aic, {{"deltaAic", outcome.aic() - outcomes[order.front()].aic()},
                           {"weight", weights[order[place]]},
                           {"predictionRank", validated && std::isfinite(r2) ? Cell(better + 1) : Cell()}});
    report.result.table("ranking").add(row);
  }
  const auto models = [](const std::vector<std::string>& numbers) {
    return (numbers.size() == 1 ? "model " : "models ") + listed(numbers);
  };
  if (!failed.empty()) {
    report.warn("candidates-not-converged", Severity::kCaution,
                "The fit did not converge for " + models(failed) +
                    ", whose AIC is not to be trusted and which the ranking puts last. Fit one alone to see why.");
  }
  if (!unsupported.empty()) {
    report.warn(
        "candidates-unsupported", Severity::kNote,
        "The data cannot support every term of " + models(unsupported) +
            "; the ranking names the terms. The AIC holds, but not all of the estimates would. Prefer a simpler "
            "model, or merge or filter out the rare levels.");
  }
  if (!direct.empty() && direct.size() < outcomes.size()) {
    report.warn("candidates-by-quadrature", Severity::kCaution,
                "The Laplace approximation broke down for " + models(direct) +
                    ", so quadrature was used there. The two can differ by a few AIC units in a thousand fish. If that "
                    "could change the ranking, integrate all by quadrature.",
                use_quadrature(report));
  }
}

void report_other_curve(Report& report, const Solution& other) {
  const std::vector<FishComparison> compared = compare_fish(report.solution, other);
  const std::string& name = curve_names()[static_cast<int>(other.problem->model.curve)];
  struct Sums {
    PairedMoments asymptotes;
    PairedMoments lengths;
    double squares = 0;
  };
  std::vector<Sums> sums(report.groups.list.size());
  for (std::size_t fish = 0; fish < compared.size(); ++fish) {
    const FishComparison& one = compared[fish];
    Sums& own = sums[report.groups.of_fish[fish]];
    own.asymptotes.add(one.asymptote, one.other_asymptote);
    own.lengths.add(one.length, one.other_length);
    own.squares += (one.length - one.other_length) * (one.length - one.other_length);
  }
  for (const std::size_t index : report.groups.largest(kMostGroups)) {
    const Group& group = report.groups.list[index];
    const auto asymptote = [&](const Solution& by) {
      return typical_estimates(by, group.row, report.reach)[kLinf].estimate.value;
    };
    report.result.table("curveComparison")
        .add({{"otherCurve", name},
              {"group", report.group_cell(index)},
              {"Linf", asymptote(report.solution)},
              {"otherLinf", asymptote(other)},
              {"LinfCorrelation", if_known(sums[index].asymptotes.correlation())},
              {"predictionCorrelation", if_known(sums[index].lengths.correlation())},
              {"predictionDifference", std::sqrt(sums[index].squares / static_cast<double>(group.fish))}});
  }
  for (const std::size_t fish : annuli::thinned(compared.size(), std::min(kComparedFish, report.options.listed_fish))) {
    report.result.table("curveComparisonFish")
        .add({{"otherCurve", name},
              {"id", report.tag_of(fish)},
              {"group", report.group_cell(report.groups.of_fish[fish])},
              {"Linf", compared[fish].asymptote},
              {"otherLinf", compared[fish].other_asymptote},
              {"age", compared[fish].age},
              {"predicted", compared[fish].length},
              {"otherPredicted", compared[fish].other_length}});
  }
}

}  // namespace annuli::mixed
