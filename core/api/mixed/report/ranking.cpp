// The tables `ranking`, `modelTerms`, `curveComparison` and `curveComparisonFish`.

#include "api/mixed/report.hpp"
#include "api/mixed/warnings.hpp"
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
  for (const std::size_t k : outcome.unsupported) coefficients.push_back(design.coefficients[k]);
  return listed(terms_in_words(model.curve, coefficients, false));
}

}  // namespace

Row ranking_row(const Study& study, std::size_t index, const Outcome& outcome, bool validated) {
  const Model& model = study.candidates[index].model;
  const auto tested = [&](double value) { return validated ? Cell(value) : Cell(); };
  const ValidationScore& score = outcome.validation.mean;
  return {{"model", index + 1},
          {"curve", model.curve->name},
          {"Linf", predictors_in_words(study.tagged, model.terms[kLinf])},
          {"K", predictors_in_words(study.tagged, model.terms[kRate])},
          {"location", predictors_in_words(study.tagged, model.terms[kLocation])},
          {"shape", has_shape(model.curve) ? Cell(outcome.summary.shape) : Cell()},
          {"parameters", outcome.summary.parameters},
          {"logLik", outcome.summary.log_likelihood},
          {"aic", outcome.aic()},
          {"validationR2", tested(score.r2)},
          {"validationR2Sd", tested(outcome.validation.r2_sd)},
          {"validationRmse", tested(score.rmse)},
          {"validationLargestError", tested(score.largest_error)},
          {"validationCoverage", tested(score.coverage)},
          {"replicates", tested(score.converged)},
          {"converged", outcome.summary.converged},
          {"optima", outcome.other_optima.size() + 1},
          {"integration", outcome.summary.by_quadrature ? "quadrature" : "laplace"},
          {"unsupported", unsupported_in_words(study.tagged, model, outcome)}};
}

void report_ranking(Report& report, const Study& study, const std::vector<Outcome>& outcomes, bool validated) {
  for (const auto [model, delta, weight] : ranked(outcomes)) {
    const Outcome& outcome = outcomes[model];
    const double r2 = outcome.validation.mean.r2;
    const auto better = std::count_if(outcomes.begin(), outcomes.end(),
                                      [&](const Outcome& other) { return other.validation.mean.r2 > r2; });
    Row row = Row{{"rank", report.result.table("ranking").size() + 1}} + ranking_row(study, model, outcome, validated);
    const auto after_aic =
        std::find_if(row.begin(), row.end(), [](const Field& field) { return field.name == "aic"; }) + 1;
    row.insert(after_aic, {{"deltaAic", delta},
                           {"weight", weight},
                           {"predictionRank", validated && std::isfinite(r2) ? Cell(better + 1) : Cell()}});
    report.result.table("ranking").add(row);
  }
  warn_of_candidates(report, outcomes);
  warn_of_lower_peaks(report, study, outcomes);
  report_model_asymptotes(report, study, outcomes);
  report_poorly_predicted(report, outcomes);
}

void report_terms(Report& report, const Study& study, std::optional<std::size_t> only) {
  constexpr std::array kParameters{"Linf", "K", "location"};
  Table& table = report.result.table("modelTerms");
  for (std::size_t index = 0; index < study.candidates.size(); ++index) {
    for (int k = 0; k < 3 && index == only.value_or(index); ++k) {
      for (const NamedTerm& term : report.options.terms[k][study.candidates[index].choice[k]]) {
        table.add({{"model", index + 1}, {"parameter", kParameters[k]}, {"term", term_in_spec(term)}});
      }
    }
  }
}

void report_other_curve(Report& report, const Solution& other) {
  const std::vector<FishComparison> compared = compare_fish(report.solution, other);
  const std::string& name = other.problem->model.curve->name;
  struct Sums {
    PairedMoments asymptotes;
    PairedMoments lengths;
    double squares = 0;
  };
  std::vector<Sums> sums(report.groups.list.size());
  for (std::size_t fish = 0; fish < compared.size(); ++fish) {
    const FishComparison& one = compared[fish];
    Sums& of_group = sums[report.groups.of_fish[fish]];
    of_group.asymptotes.add(one.asymptote, one.other_asymptote);
    of_group.lengths.add(one.length, one.other_length);
    of_group.squares += (one.length - one.other_length) * (one.length - one.other_length);
  }
  for (const std::size_t index : report.groups.largest(kMostGroups)) {
    const Group& group = report.groups.list[index];
    const auto asymptote = [&](const Solution& by) {
      return typical_estimates(by, group.row, report.critical_value)[kLinf].estimate.value;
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
