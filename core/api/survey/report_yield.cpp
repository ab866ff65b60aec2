#include <algorithm>

#include "api/survey/report.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

using Values = std::vector<double>;

struct Advice {
  const char* name;
  const char* change;  // The name of its change against model II.
  std::vector<ReferencePoint> YieldPosterior::*points;
  double ReferencePoint::*part;

  Values in(const YieldPosterior& posterior) const {
    Values values;
    for (const ReferencePoint& point : posterior.*points) values.push_back(point.*part);
    return values;
  }
};

constexpr std::array kAdvice{Advice{"Fmax", "changeInFmax", &YieldPosterior::peaks, &ReferencePoint::fishing},
                             Advice{"yieldAtFmax", "change", &YieldPosterior::peaks, &ReferencePoint::yield},
                             Advice{"F0.1", "changeInF0.1", &YieldPosterior::tenths, &ReferencePoint::fishing},
                             Advice{"yieldAtF0.1", "changeAtF0.1", &YieldPosterior::tenths, &ReferencePoint::yield}};

// Of the draws in which the point exists, when most do. For a fishing mortality the others lie above the range
// searched, and count as that in the interval.
Estimate summary_of(Values values, double level, bool missing_are_high) {
  const std::size_t all = values.size();
  std::erase_if(values, [](double value) { return std::isnan(value); });
  Estimate estimate = 2 * values.size() > all ? estimate_of(values, level) : Estimate();
  if (missing_are_high && values.size() < all) {
    std::sort(values.begin(), values.end());
    values.resize(all, HUGE_VAL);
    estimate.lower = quantile_of_sorted(values, (1 - level) / 2);
    estimate.upper = quantile_of_sorted(values, (1 + level) / 2);
  }
  return estimate;
}

void warn_of_missing(Result& result, const Fitted& fit, std::span<const ReferencePoint> points, const char* code,
                     const std::string& what, const std::string& advice) {
  const double missing =
      std::count_if(points.begin(), points.end(), [](ReferencePoint point) { return std::isnan(point.fishing); });
  if (missing == 0) return;
  const char* consequence =
      2 * missing >= points.size() ? " has no estimate. " : " is estimated from the other draws, and may be too low. ";
  result.warnings.push_back({code, Severity::kCaution,
                             fit.subject() + "In " + show(100 * missing / points.size(), 2) +
                                 " % of the draws the yield curve " + what + consequence + advice});
}

}  // namespace

void report_yield(Result& result, std::span<const Fitted> fits, const Fishery& fishery, double level) {
  std::vector<YieldPosterior> posteriors;
  posteriors.reserve(fits.size());
  const YieldPosterior* baseline = nullptr;
  for (const Fitted& fit : fits) {
    posteriors.push_back(yield_posterior(fishery, growth_in(fit.model, fit.draws, 4000), level));
    if (std::string_view(fit.model.kind.name) == "II") baseline = &posteriors.back();
  }
  Table& table = result.table("yield");
  Table& curve = result.table("yieldCurve");
  for (std::size_t i = 0; i < fits.size(); ++i) {
    const YieldPosterior& posterior = posteriors[i];
    const auto add = [&](const char* name, const Estimate& estimate) {
      table.add(fits[i].key() + Row{{"name", name}} + columns_of(estimate));
    };
    for (const Advice& advice : kAdvice) {
      add(advice.name, summary_of(advice.in(posterior), level, advice.part == &ReferencePoint::fishing));
    }
    for (const Advice& advice : kAdvice) {
      if (baseline == nullptr) break;
      Values percent = advice.in(posterior);
      const Values base = advice.in(*baseline);
      for (std::size_t draw = 0; draw < percent.size(); ++draw) percent[draw] = 100 * (percent[draw] / base[draw] - 1);
      add(advice.change, summary_of(percent, level, false));
    }
    for (std::size_t j = 0; j < posterior.fishing.size(); ++j) {
      const Marginal& yield = posterior.band[j];
      curve.add(
          fits[i].key() +
          Row{{"F", posterior.fishing[j]}, {"yield", yield.mean}, {"lower", yield.lower}, {"upper", yield.upper}});
    }
    warn_of_missing(result, fits[i], posterior.peaks, "yield-no-peak", "has no peak for F up to 4, so Fmax",
                    "Use F0.1, which suits flat-topped curves.");
    warn_of_missing(result, fits[i], posterior.tenths, "yield-no-tenth",
                    "never flattens to a tenth of its first slope for F up to 4, so F0.1",
                    "Check that the selectivity is near 1 for the ages that are fully fished.");
  }
}

}  // namespace annuli::survey
