// The tables `validation`, `heldOut` and `worstPredicted`.
#include "api/mixed/report.hpp"

namespace annuli::mixed {
namespace {

Row held_out_row(const Report& report, const HeldOutLength& length) {
  const auto fish = static_cast<std::size_t>(length.fish);
  const auto capture = static_cast<std::size_t>(length.capture);
  const std::uint32_t first = report.tagged().fish[fish].first;
  return {{"id", report.tag_of(fish)},
          {"group", report.group_cell(report.groups.of_fish[fish])},
          {"firstAge", report.age_of(first)},
          {"firstLength", report.length_of(first)},
          {"age", report.age_of(capture)},
          {"observed", report.length_of(capture)},
          {"predicted", length.predicted},
          {"lower", length.lower},
          {"upper", length.upper},
          {"error", length.observed - length.predicted}};
}

}  // namespace

void report_validation(Report& report, const std::vector<Replicate>& replicates) {
  if (replicates.empty()) {
    report.warn("no-validation", Severity::kCaution,
                "No fish was seen " + show(kFewestCaptures) +
                    " times or more, so none can be held out, and the predictions were not tested. "
                    "Judge the model by its AIC.");
    return;
  }
  Result& result = report.result;
  std::vector<ValidationScore> scores;
  std::vector<HeldOutLength> worst;
  for (const Replicate& replicate : replicates) {
    const ValidationScore& score = scores.emplace_back(replicate.score);
    result.table("validation")
        .add({{"replicate", scores.size()},
              {"fish", score.fish},
              {"lengths", score.lengths},
              {"r2", score.r2},
              {"groupR2", score.typical_r2},
              {"rmse", score.rmse},
              {"largestError", score.largest_error},
              {"coverage", score.coverage},
              {"converged", score.converged != 0}});
    for (const HeldOutLength& length : replicate.sample) {
      result.table("heldOut").add(Row{{"replicate", scores.size()}} + held_out_row(report, length));
    }
    worst.insert(worst.end(), replicate.worst.begin(), replicate.worst.end());
  }
  for (const HeldOutLength& length : worst_predicted(worst, kWorstListed)) {
    result.table("worstPredicted").add(held_out_row(report, length));
  }
  const auto [mean, r2_sd] = summarise(scores);
  result.statistics = result.statistics + Row{{"validationR2", mean.r2},
                                              {"validationR2Sd", scores.size() > 1 ? Cell(r2_sd) : Cell()},
                                              {"validationGroupR2", mean.typical_r2},
                                              {"validationRmse", mean.rmse},
                                              {"validationGroupRmse", mean.typical_rmse},
                                              {"validationLargestError", mean.largest_error},
                                              {"validationCoverage", mean.coverage}};
  // A fish's later lengths err together, so the chance variation of the coverage goes by the number of fish.
  const double level = report.options.level;
  if (mean.coverage < level - std::max(0.02, 2 * std::sqrt(level * (1 - level) / mean.fish))) {
    report.warn("predictions-run-short", Severity::kCaution,
                "The " + show(100 * level) + " % prediction intervals held only " + show(100 * mean.coverage, 2) +
                    " % of the held-out lengths, so those for single fish are too narrow. Growth varies in a way that "
                    "the model lacks; try further predictors, or estimate the correlations.",
                estimate_correlations(report));
  }
  const double failed = static_cast<double>(scores.size()) - mean.converged;
  if (failed > 0) {
    report.warn("validation-not-converged", Severity::kCaution,
                "The fit did not converge in " + show(failed) + " of the " + show(scores.size()) +
                    " validation replicates, which are left out of the scores. The model leans on a few fish; try a "
                    "simpler one.");
  } else if (std::isnan(mean.r2)) {
    report.warn("no-validation", Severity::kCaution,
                "The held-out lengths are all the same, so they have no R². Judge by the RMSE.");
  }
}

}  // namespace annuli::mixed
