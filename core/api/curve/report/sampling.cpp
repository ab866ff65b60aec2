#include "api/curve/report/sampling.hpp"

#include "api/curve/report/fields.hpp"
#include "api/design.hpp"
#include "methods/curve/uncertainty.hpp"

namespace annuli::curve {
namespace {

void add_mean_lengths(const Analysis& analysis, Result& result) {
  for (const MeanLength& mean : analysis.mean_lengths) {
    const double effective = analysis.data.sampling ? std::pow(mean.sd / mean.length.se, 2) : kNone;
    result.table("meanLengthAtAge")
        .add(Row{group_field(analysis.data, mean.group), {"age", mean.age}, {"n", mean.fish}} +
             columns_of(mean.length) +
             Row{{"sd", mean.sd},
                 {"share", mean.share},
                 {"effectiveFish", if_known(effective)},
                 {"meanAge", mean.mean_age == mean.age ? Cell() : Cell(mean.mean_age)}});
  }
}

void add_key(const Analysis& analysis, double width, Result& result) {
  const Sample& sample = analysis.sample;
  for (const KeyCell& cell : age_length_key(analysis.data)) {
    const Cell stratum = sample.has("stratum")
                             ? Cell(sample.roles.at("stratum").labels[static_cast<std::size_t>(cell.bin.stratum)])
                             : Cell();

    result.table("ageLengthKey")
        .add({group_field(analysis.data, cell.group),
              {"stratum", stratum},
              {"length", lower_edge(cell.bin.index, width)},
              {"age", cell.age},
              {"aged", cell.aged},
              {"raised", cell.raised},
              {"share", cell.share}});
  }
}

void add_readers(const Analysis& analysis, bool is_known, Result& result) {
  const Fit& fit = analysis.fit;
  const Estimate cv = reading_cv(fit, critical_value(fit, analysis.options.level, interval_df(fit)));
  result.table("estimates")
      .add(Row{{"name", "cvAge"}} + (is_known ? Row{{"estimate", cv.value}, {"fixed", true}} : columns_of(cv)));
  const Readers& readers = analysis.readers;
  if (readers.reread == 0) return;
  result.statistics = result.statistics +
                      Row{{"reread", readers.reread}, {"agreement", readers.agreement}, {"averageCv", readers.mean_cv}};
  for (const auto& [reader, age, fish, mean] : readers.age_bias)
    result.table("ageBias").add(Row{{"reader", reader}, {"age", age}, {"n", fish}} + columns_of(mean));
}

void add_plain_fit(const Analysis& analysis, const PlainFit& plain, Result& result) {
  const Fit& fit = plain.fit;
  if (!fit.optimum.converged) return;
  const Covariance covariance(fit);
  for (const Quantity& quantity : parameters_of(fit.model)) {
    const double se = covariance.se(quantity.group, dual_of(quantity, fit.curve(quantity.group)));
    const double value = value_of(quantity, fit.model, fit.optimum.coordinates[quantity.group]);
    const bool is_known = std::isfinite(se + value);
    result.table("plainEstimates")
        .add({{"name", fit.model.design.curve.parameters[quantity.slot].name},
              group_field(plain.data, quantity.group, !fit.model.per_group[quantity.slot]),
              {"estimate", is_known ? value : kNone},
              {"se", is_known ? se : kNone}});
  }
  for (std::size_t group = 0; group < plain.data.groups.size(); ++group) {
    const GroupCurve curve = fit.curve(group);
    for (const double age : analysis.drawing_ages(group, fit.model.design.curve.family.seasonal)) {
      result.table("plainCurve")
          .add({group_field(plain.data, group), {"age", age}, {"length", curve.length(age).value}});
    }
  }
}

}  // namespace

void report_sampling(const Analysis& analysis, Result& result) {
  const Data& data = analysis.data;
  add_mean_lengths(analysis, result);
  if (data.sampling) {
    const Uncertainty& uncertainty = *analysis.fit.uncertainty;
    report_design(result, *data.sampling, analysis.sample, uncertainty.df + 1);
    result.statistics = result.statistics + Row{{"designDf", uncertainty.df},
                                                {"variance", uncertainty.refits.empty() ? "linearised" : "jackknife"}};
  }
  if (analysis.options.subsample) add_key(analysis, analysis.options.subsample->width, result);
  if (analysis.options.ageing_error) add_readers(analysis, analysis.options.ageing_error->cv.has_value(), result);
  if (analysis.plain) add_plain_fit(analysis, *analysis.plain, result);
}

}  // namespace annuli::curve
