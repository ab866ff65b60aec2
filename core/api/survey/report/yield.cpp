
#include "api/survey/report.hpp"
#include "api/survey/warnings.hpp"
#include "numerics/summaries.hpp"

namespace annuli::survey {
namespace {

using Values = std::vector<double>;

struct YieldMeasure {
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

constexpr std::array kYieldMeasures{
    YieldMeasure{"Fmax", "changeInFmax", &YieldPosterior::f_max, &ReferencePoint::fishing},
    YieldMeasure{"yieldAtFmax", "change", &YieldPosterior::f_max, &ReferencePoint::yield},
    YieldMeasure{"F0.1", "changeInF0.1", &YieldPosterior::f_01, &ReferencePoint::fishing},
    YieldMeasure{"yieldAtF0.1", "changeAtF0.1", &YieldPosterior::f_01, &ReferencePoint::yield}};

// Of the draws in which the point exists, when most do. For a fishing mortality the others lie above the range
// searched, and count as that in the interval.
Estimate summary_of(Values values, double level, bool missing_are_high) {
  const std::size_t all = values.size();
  std::erase_if(values, [](double value) { return std::isnan(value); });
  Estimate estimate = 2 * values.size() > all ? estimate_of(values, level) : Estimate();
  if (missing_are_high && values.size() < all) {
    values.resize(all, HUGE_VAL);
    estimate.lower = quantile(values, (1 - level) / 2);
    estimate.upper = quantile(values, (1 + level) / 2);
  }
  return estimate;
}

}  // namespace

void report_yield(Result& result, std::span<const Fitted> fits, const Fishery& fishery, double level) {
  constexpr std::size_t kYieldDraws = 4000;  // All of a default run; each costs two root searches.
  std::vector<YieldPosterior> posteriors;
  posteriors.reserve(fits.size());
  const YieldPosterior* baseline = nullptr;
  for (const Fitted& fit : fits) {
    posteriors.push_back(yield_posterior(fit.model, fishery, growth_in(fit.model, fit.draws, kYieldDraws), level));
    if (std::string_view(fit.model.kind.name) == "II") baseline = &posteriors.back();
  }
  Table& table = result.table("yield");
  Table& curve = result.table("yieldCurve");
  for (std::size_t i = 0; i < fits.size(); ++i) {
    const YieldPosterior& posterior = posteriors[i];
    const auto add = [&](const char* name, const Estimate& estimate) {
      table.add(fits[i].key() + Row{{"name", name}} + columns_of(estimate));
    };
    for (const YieldMeasure& measure : kYieldMeasures) {
      add(measure.name, summary_of(measure.in(posterior), level, measure.part == &ReferencePoint::fishing));
    }
    for (const YieldMeasure& measure : kYieldMeasures) {
      if (baseline == nullptr) break;
      Values percent = measure.in(posterior);
      const Values base = measure.in(*baseline);
      for (std::size_t draw = 0; draw < percent.size(); ++draw) percent[draw] = 100 * (percent[draw] / base[draw] - 1);
      add(measure.change, summary_of(percent, level, false));
    }
    for (std::size_t j = 0; j < posterior.fishing.size(); ++j) {
      const Marginal& yield = posterior.band[j];
      curve.add(
          fits[i].key() +
          Row{{"F", posterior.fishing[j]}, {"yield", yield.mean}, {"lower", yield.lower}, {"upper", yield.upper}});
    }
    warn_of_yield(result.warnings, fits[i], posterior);
  }
}

}  // namespace annuli::survey
