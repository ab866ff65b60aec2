#include "api/survey/warnings.hpp"

#include <algorithm>

#include "api/asymptotes.hpp"
#include "api/noticing.hpp"
#include "api/outliers.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

// The time by which a tenth of the fish of age 0 had been caught; 1 when there are none.
double early_catch(const CellSample& sample) {
  double young = 0;
  for (const FishCell& cell : sample.cells) young += cell.winters == 0 ? cell.count : 0;
  double caught = 0;
  for (const FishCell& cell : sample.cells) {
    caught += cell.count;
    if (sample.timed && young > 0 && caught >= young / 10) return cell.time;
  }
  return 1;
}

void warn_of_missing(Warnings& warnings, const Fitted& fit, std::span<const ReferencePoint> points, const char* code,
                     const std::string& what, const std::string& advice) {
  const double missing =
      std::count_if(points.begin(), points.end(), [](ReferencePoint point) { return std::isnan(point.fishing); });
  if (missing == 0) return;
  const char* consequence =
      2 * missing >= points.size() ? " has no estimate. " : " is estimated from the other draws, and may be too low. ";
  warnings.push_back({code, Severity::kCaution,
                      fit.subject() + "In " + show(100 * missing / points.size(), 2) +
                          " % of the draws the yield curve " + what + consequence + advice});
}

}  // namespace

void warn_of_fractional_ages(Warnings& warnings, const Intake& intake) {
  if (intake.fractional_ages.empty()) return;
  warnings.push_back({"fractional-ages", Severity::kNote,
                      "Some ages are not whole numbers (" + listed_lines(intake.fractional_ages) +
                          "), so all are taken as exact and the time of capture is not used. Only model I "
                          "applies. For the others, give the number of winters."});
}

void warn_of_yield(Warnings& warnings, const Fitted& fit, const YieldPosterior& posterior) {
  warn_of_missing(warnings, fit, posterior.f_max, "yield-no-peak", "has no peak for F up to 4, so Fmax",
                  "Use F0.1, which suits flat-topped curves.");
  warn_of_missing(warnings, fit, posterior.f_01, "yield-no-tenth",
                  "never flattens to a tenth of its first slope for F up to 4, so F0.1",
                  "Check that the selectivity is near 1 for the ages that are fully fished.");
}

void warn_of_year_class(Warnings& warnings, Spawning spawning, std::span<const Fitted> fits) {
  // 1 January is then among the weeks that hold 95 % of the spawning.
  constexpr double kNoticeableShare = 0.025;
  constexpr double kSeriousShare = 0.1;
  const bool is_used = std::any_of(fits.begin(), fits.end(), [](const Fitted& fit) { return fit.model.kind.spawned; });
  if (!is_used || spawning.year_class == YearClass::kSeason || spawning.tau == 0) return;
  const double share = share_across_new_year(spawning);
  if (share < kNoticeableShare) return;
  warnings.push_back(
      {"season-spans-new-year",
       share > kSeriousShare ? Severity::kSerious : Severity::kCaution,
       "The spawning season spans 1 January, with " + show(100 * share, 2) + " % of it " +
           (spawning.mu < 0.5 ? "before" : "after") +
           ". Models IV and V count year classes by the calendar, so they take those fish as a year " +
           (spawning.mu < 0.5 ? "younger" : "older") +
           " than the rest of their season, which biases K and Linf. Age readers give one season's fish one age.",
       {"Count a season as one year class", {{"spawning.yearClass", std::string("season")}}}});
}

void warn_of_asymptote(Warnings& warnings, const Fitted& best, const Survey& survey) {
  const std::optional<int> slot = best.model.curve.slot_of(CurveParameter::kAsymptote);
  if (!slot) return;
  const GroupAsymptote mean{"", mean_of(best.draws.values[*slot]), survey.sample.longest};
  warn_of_extrapolation(warnings, std::array{mean},
                        survey.priors.contains("Linf")
                            ? "Check that the prior of Linf suits this stock, and is in the unit of the lengths."
                            : "Add older fish, or give Linf a prior from what is known of the stock.");
}

void warn_of_priors(Warnings& warnings, const Fitted& fit, const Survey& survey, std::span<const Quantity> quantities,
                    const std::vector<double>& overlaps) {
  std::vector<std::string> prior_dominated;
  Severity severity = Severity::kNote;
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    if (overlaps[i] <= quantities[i].overlap_of_prior_alone) continue;
    prior_dominated.push_back(quantities[i].column.empty() ? quantities[i].name : quantities[i].column);
    if (i < fit.model.first_seasonal()) severity = Severity::kCaution;
  }
  if (!prior_dominated.empty()) {
    warnings.push_back({"prior-dominates", severity,
                        fit.subject() + "The data add little to the prior of " + listed(prior_dominated) +
                            ", so the estimate is only as good as that prior. Fish of more "
                            "ages, or from more times of year, would help."});
  }
  const std::vector<double>& times = survey.sample.times;
  if (!fit.model.clock.knots.empty() && !fit.model.kind.spawned && times.front() > 0 && times.size() <= kFewTimes) {
    warnings.push_back(
        {"shares-unanchored", Severity::kNote,
         fit.subject() +
             "No survey falls at the turn of the year, so the data give only the differences between the "
             "shares. The shares and " +
             (fit.model.curve.is_usual
                  ? "t0 can shift together, which widens their intervals; Linf and K are not affected."
                  : "the curve can shift together along the age axis, which widens the intervals of the parameters "
                    "that place it there.")});
  }
}

void lower_severity(std::span<Warning> warnings) {
  for (Warning& warning : warnings)
    warning.severity = warning.severity == Severity::kSerious ? Severity::kCaution : Severity::kNote;
}

void warn_of_ranking(Warnings& warnings, std::span<const Fitted> fits, std::span<const inference::Rank> ranks) {
  constexpr double kLargestError = 0.1;  // It can move an estimate by as many standard errors.
  const Fitted& best = fits[ranks.front().model];
  std::vector<std::string> unreliable;
  for (const inference::Rank& rank : ranks) {
    const Fitted& fit = fits[rank.model];
    // Fish that make WAIC unreliable matter only when they could change the order.
    const bool is_close = rank.delta < 2 * (fit.waic.penalty + best.waic.penalty);
    if (&fit != &best && fit.waic.high_variance_count + best.waic.high_variance_count > 0 && is_close)
      unreliable.emplace_back(fit.model.kind.name);
    if (fit.waic.likelihood_error <= kLargestError) continue;
    warnings.push_back({"likelihood-rough", Severity::kCaution,
                        fit.subject() + "The likelihood could be computed only to about " +
                            show(fit.waic.likelihood_error, 2) +
                            " on the log scale, which can move an estimate by as many standard errors. Look for "
                            "wild lengths in the residuals, and check the spawning season."});
  }
  if (unreliable.empty()) return;
  warnings.push_back({"waic-unsteady", Severity::kCaution,
                      std::string("A few fish weigh so heavily that WAIC cannot safely rank model ") +
                          best.model.kind.name + " above " + listed(unreliable) +
                          ". Look for wild lengths in the residuals, and treat these models as tied."});
}

void warn_of_pareto_k(Warnings& warnings, std::span<const Fitted> fits, const CellSample& sample) {
  std::vector<std::string> models;
  const Loo* worst = nullptr;
  for (const Fitted& fit : fits) {
    const Loo& loo = fit.waic.loo;
    if (loo.high_k_count == 0) continue;
    models.push_back(fit.model.kind.name + (" (" + counted(loo.high_k_count, "fish", "fish") + ")"));
    if (worst == nullptr || loo.pareto_k > worst->pareto_k) worst = &loo;
  }
  if (worst == nullptr) return;
  const FishCell& fish = worst->worst;
  warnings.push_back(
      {"pareto-k-high", fits.size() > 1 ? Severity::kCaution : Severity::kNote,
       std::string("Pareto k is above 0.7 in ") + (models.size() > 1 ? "models " : "model ") + listed(models) +
           ". Leaving out one such fish would change the fit too much for LOO to follow, so LOO and WAIC are likely "
           "too "
           "low. The worst has a length of " +
           show(fish.length) + " at age " + show(sample.timed ? fish.winters : fish.time) +
           ". Check it; if it is right, more fish of such ages, firmer priors or more draws would help."});
}

void warn_of_thin_seasons(Warnings& warnings, const std::vector<std::string>& seasons) {
  if (seasons.empty()) return;
  warnings.push_back({"season-too-small", Severity::kNote,
                      "There is no fit of " + listed(seasons) + " alone, for a season needs " +
                          show(kFewestFishInSeason) +
                          " fish, and an age or a prior for each parameter of the curve. Those fish still count in the "
                          "fit of all."});
}

void warn_of_outliers(Warnings& warnings, const Fitted& fit, const Sample& rows, const CellSample& sample,
                      std::span<const FishCell> shown) {
  constexpr double kFalseAlarms = 0.002;  // The chance of this warning when the model holds.
  constexpr std::size_t kMostNamed = 4;
  const std::vector<CellFit> cell_fits = cell_fits_at_mode(fit, shown);
  auto outliers = inference::outliers_beyond(inference::outlier_threshold(sample.fish, kFalseAlarms), shown.size(),
                                             [&](std::size_t i) { return cell_fits[i].residual; });
  if (outliers.empty()) return;
  const Severity severity = severity_of_outliers(outliers.size(), sample.fish);
  outliers.resize(std::min(outliers.size(), kMostNamed));

  const std::vector<double>& ages = rows.values("age");
  const std::vector<double>& lengths = rows.values("length");
  const std::vector<double> times = sample.timed ? times_of_capture(rows) : ages;
  std::vector<std::string> named;
  for (const auto [i, residual] : outliers) {
    const double age = sample.timed ? shown[i].winters : shown[i].time;
    std::vector<std::uint32_t> lines;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (ages[row] == age && times[row] == shown[i].time && lengths[row] == shown[i].length) {
        lines.push_back(rows.lines[row]);
      }
    }
    named.push_back(show(shown[i].length) + " at age " + show(age) +
                    (lines.empty() ? "" : " (" + listed_lines(lines) + ")"));
  }
  warnings.push_back(
      {"outliers", severity,
       fit.subject() + "Some lengths lie further from the curve than chance allows, the furthest being " +
           listed(named) +
           ". They inflate sigma and can bend the curve. Check their lengths and ages, and leave out any "
           "that are mistakes."});
}

void warn_of_early_catch(Warnings& warnings, Spawning spawning, const CellSample& sample) {
  constexpr double kAlmostNone = 0.005;  // Of the season's spawning.
  const double mass = spawning_mass(spawning, 0, 1);
  const double early = early_catch(sample);
  if (early < 1 && spawning_mass(spawning, spawning.earliest(), spawning.latest(0, early)) < kAlmostNone * mass) {
    warnings.push_back(
        {"caught-before-spawning", Severity::kCaution,
         "Some fish of age 0 were caught " + show(early, 2) +
             " of the way through the year, when by this spawning season almost none have been spawned. Models IV and "
             "V then misjudge their ages. Check the season, and that age counts each 1 January."});
  }
}

void warn_of_design(Warnings& warnings, const Sample& sample) {
  notice_design(
      warnings, sample,
      {false, false,
       "This method takes the aged fish as a random sample, so its Linf is likely too high and its K too low.",
       "This method takes the fish as independent, so its intervals are too narrow, and WAIC favours the larger models "
       "too readily.",
       "This method takes every length as catchable, so its K and t0 are biased, and so is any yield from them."});
}

}  // namespace annuli::survey
