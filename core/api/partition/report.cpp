#include "api/partition/report.hpp"

#include "api/partition/warnings.hpp"
#include "api/posterior_report.hpp"
#include "methods/partition/increments.hpp"
#include "methods/partition/length_distributions.hpp"
#include "numerics/sampler/marginal.hpp"

namespace annuli::partition {
namespace {

using ParameterDraws = std::vector<Parameters>;

template <class Measure>
std::vector<double> in_each(const ParameterDraws& draws, Measure measure) {
  std::vector<double> values;
  values.reserve(draws.size());
  for (const Parameters& draw : draws) values.push_back(measure(draw));
  return values;
}

// The ends of psi, and 0 for a spread or for x0, are values that a stock can truly have, so they need no warning.
Quantity quantity_of(int name, const Prior& prior, const ParameterDraws& draws) {
  Quantity quantity{kNames[name], in_each(draws, [&](const Parameters& draw) { return draw[name]; }), prior};
  const bool is_of_curve = name == kK || name == kLinf;
  const BoundAdvice advice{
      is_of_curve
          ? "The prior, not the data, then limits the curve. Add young and old fish, or a prior from other studies."
          : "The prior, not the data, then limits it, and the model may not suit these fish. Try a wider prior."};
  if (is_of_curve || prior.bounds.lower > 0) quantity.at_lower = advice;
  if (name != kPsi || prior.bounds.upper < 1) quantity.at_upper = advice;
  quantity.overlap_of_prior_alone = kOverlapOfPriorAlone;
  return quantity;
}

std::vector<Quantity> quantities_of(const Model& model, const ParameterDraws& draws, const Analysis& analysis) {
  std::vector<Quantity> quantities;
  const auto& priors = model.unknowns.priors;
  for (int name = 0; name < kNameCount; ++name) {
    if (priors[name]) quantities.push_back(quantity_of(name, *priors[name], draws));
  }
  // What never changes from draw to draw has no diagnostics.
  constexpr double kRoundingError = 1e-9;  // Relative.
  const auto add_derived = [&](Quantity quantity) {
    const auto [least, most] = std::minmax_element(quantity.draws.begin(), quantity.draws.end());
    if (*most - *least > kRoundingError * *most) quantities.push_back(std::move(quantity));
  };
  if (analysis.separation != Separation::kAssumed) add_derived({"share", analysis.shares});
  if (model.cells->years == 0) add_derived({"gamma", in_each(draws, gamma_of)});
  for (int i = 0; i < model.cells->years; ++i) {
    const double year = model.cells->first_year + i;
    const auto gamma = [&](const Parameters& draw) { return gamma_of(draw) * std::exp(draw.effects[i]); };
    add_derived(
        {.name = "gamma", .draws = in_each(draws, gamma), .key = {{"year", year}}, .column = "gamma" + show(year)});
  }
  return quantities;
}

Row band_of(const std::string& name, const Estimate& estimate) {
  return {{name, estimate.value}, {name + "Lower", estimate.lower}, {name + "Upper", estimate.upper}};
}

void add_ages(Table& table, const Analysis& analysis, const Options& options) {
  constexpr std::array kTermColumns{"measurementShare", "startShare"};
  for (const auto& [age, observed, mean, sd, skewness, share, cell_means, cell_variances, term_shares] :
       analysis.ages) {
    const auto if_yearly = [seen = options.yearly && observed.fish > 0](double value) {
      return seen ? Cell(value) : Cell();
    };
    Row terms;
    for (std::size_t term = 0; term < kTerms.size(); ++term) {
      if (options.has(kTerms[term])) terms = terms + band_of(kTermColumns[term], term_shares[term]);
    }
    table.add(Row{{"age", age}, {"n", observed.fish}} + band_of("mean", mean) + band_of("sd", sd) +
              band_of("skewness", skewness) + band_of("share", share) + terms +
              Row{{"observedMean", if_known(observed.mean)},
                  {"observedSd", if_known(observed.sd)},
                  {"observedSkewness", if_known(observed.skewness)},
                  {"sampledMean", if_yearly(cell_means.mean)},
                  {"sampledSd", if_yearly(std::sqrt(cell_variances.mean))}});
  }
}

void add_years(Result& result, const Cells& cells, const ParameterDraws& draws, const Analysis& analysis,
               double level) {
  for (int i = 0; i < cells.years; ++i) {
    const auto relative = [&](const Parameters& draw) { return std::exp(draw.effects[i]); };
    result.table("years").add(Row{{"year", cells.first_year + i}} +
                              band_of("environment", estimate_of(in_each(draws, relative), level)));
  }
  for (const auto& [year, observed, mean, variance] : analysis.cells) {
    const Moments& lengths = observed->lengths;
    result.table("cells").add({{"year", year},
                               {"age", observed->age},
                               {"cohort", year - observed->age},
                               {"n", lengths.weight},
                               {"observedMean", lengths.mean},
                               {"mean", mean},
                               {"observedSd", if_known(std::sqrt(lengths.squares / (lengths.weight - 1)))},
                               {"sd", std::sqrt(variance)}});
  }
}

void add_distributions(Result& result, const Sample& sample, const Analysis& analysis, const Model& model,
                       const ParameterDraws& draws) {
  Table& histogram = result.table("histogram");
  for (const auto& [age, from, to, fish, density] : observed_bars(sample, analysis)) {
    histogram.add({{"age", age}, {"from", from}, {"to", to}, {"count", fish}, {"density", density}});
  }
  Table& distributions = result.table("distributions");
  for (const auto& [age, length, density] : fitted_densities(analysis, model, draws)) {
    distributions.add({{"age", age}, {"length", length}, {"density", density}});
  }
}

void add_increments(Table& table, const Cells& cells, const ParameterDraws& draws, double level) {
  for (const auto& [percentile, k, length, increment] : increments_of(draws, cells.longest, level)) {
    table.add(Row{{"percentile", percentile}, {"k", k}, {"length", length}} + band_of("increment", increment));
  }
}

}  // namespace

Result result_of(const Sample& sample, const Model& model, const Draws& run, const Options& options) {
  constexpr std::array kSeparations{"clear", "partial", "none", "assumed"};
  const Cells& cells = *model.cells;
  ParameterDraws draws;
  for (std::size_t draw = 0; draw < run.size(); ++draw) draws.push_back(parameters_at(model, run.at(draw)));
  const Analysis analysis = analyse(cells, draws, options);

  Result result;
  result.skipped = cells.skipped;
  result.statistics = Row{{"n", cells.fish}} + band_of("share", estimate_of(analysis.shares, options.level)) +
                      Row{{"separation", kSeparations[static_cast<int>(analysis.separation)]}};
  const std::vector<double> overlaps = report_posterior(result, {.acceptance = options.sampler.acceptance},
                                                        quantities_of(model, draws, analysis), run, options.level);
  for (int name = 0; name < kNameCount; ++name) {
    if (model.coordinate[name] >= 0 || !options.has(name)) continue;
    result.table("estimates").add({{"name", kNames[name]}, {"estimate", model.unknowns.fixed[name]}, {"fixed", true}});
  }
  add_ages(result.table("ages"), analysis, options);
  if (options.yearly) add_years(result, cells, draws, analysis, options.level);
  add_distributions(result, sample, analysis, model, draws);
  add_increments(result.table("increments"), cells, draws, options.level);
  Overlaps by_name{};
  for (int name = 0; name < kNameCount; ++name)
    by_name[name] = model.coordinate[name] < 0 ? 0 : overlaps[model.coordinate[name]];
  for (Warning& warning : warnings_about(analysis, cells, options, by_name))
    result.warnings.push_back(std::move(warning));
  warn_of_design(result.warnings, sample);
  return result;
}

}  // namespace annuli::partition
