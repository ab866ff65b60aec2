#include "api/cohort/report/covariate.hpp"
#include "api/cohort/report.hpp"

namespace annuli::cohort {
namespace {

void add_coefficients(Table& table, const CovariateEffect& effect, const Row& in_class, const Options& options) {
  const auto add = [&](const char* name, const TestedSlope& slope, double divisor = 1) {
    const auto& [value, se, lower, upper] = slope.estimate;
    table.add(Row{{"name", name}} + in_class +
              columns_of(Estimate{value / divisor, se / divisor, lower / divisor, upper / divisor}) +
              Row{{"p", slope.p}});
  };
  add("slope", effect.slope);
  if (options.max_length) add("limitationSlope", effect.slope, *options.max_length);
  if (effect.detrended) add("detrendedSlope", *effect.detrended);
  if (effect.correlated) add("autocorrelatedSlope", *effect.correlated);
  table.add(Row{{"name", "intercept"}} + in_class + columns_of(effect.intercept));
}

Row asymptote_columns(const Estimate& asymptote) {
  return {{"asymptote", asymptote.value}, {"lower", asymptote.lower}, {"upper", asymptote.upper}};
}

}  // namespace

void add_covariate_tables(Result& result, const Analysis& analysis, const Grid& grid, const Options& options) {
  for (std::size_t index = 0; index < analysis.covariate_effects.size(); ++index) {
    const CovariateEffect& effect = analysis.covariate_effects[index];
    const Row in_class{{"class", options.bounds.empty() ? Cell() : Cell(class_name(options, index))}};
    add_coefficients(result.table("covariateEffect"), effect, in_class, options);
    if (effect.outcome != CovariateEffect::kFitted) continue;
    result.table("covariateFit")
        .add(in_class + Row{{"asymptotes", effect.points.size()},
                            {"shareExplained", effect.share_explained},
                            {"sdBetweenYears", effect.sd_without},
                            {"sdUnexplained", effect.sd_left},
                            {"trendCorrelation", effect.trend_correlation},
                            {"autocorrelation", if_known(effect.autocorrelation.value_or(kNone))}});
    for (const auto& [from, to, covariate] : effect.points) {
      result.table("covariateYears")
          .add(in_class +
               Row{{"year", grid.first_year + from}, {"endYear", grid.first_year + to + 1}, {"covariate", covariate}} +
               asymptote_columns(analysis.requested().asymptotes[index][from].mean.estimate));
    }
    for (const auto& [covariate, asymptote] : effect.line)
      result.table("covariateLine").add(in_class + Row{{"covariate", covariate}} + asymptote_columns(asymptote));
  }
}

}  // namespace annuli::cohort
