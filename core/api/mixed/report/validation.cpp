// The tables `validation`, `heldOut` and `worstPredicted`.
#include "api/mixed/report.hpp"
#include "api/mixed/warnings.hpp"

namespace annuli::mixed {
namespace {

Row held_out_row(const Report& report, const HeldOutLength& length) {
  const std::size_t fish = length.fish;
  const std::size_t capture = length.capture;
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
  if (replicates.empty()) return warn_of_no_validation(report);
  Result& result = report.result;
  std::vector<ValidationScore> scores;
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
  }
  for (const HeldOutLength& length : worst_of(replicates)) {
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
  warn_of_validation(report, mean, scores.size());
}

}  // namespace annuli::mixed
