#include "api/cohort/report.hpp"

#include <cmath>

#include "api/cohort/report/covariate.hpp"
#include "api/cohort/warnings.hpp"
#include "api/design.hpp"
#include "api/outliers.hpp"

namespace annuli::cohort {
namespace {

std::string name_of(Form form) {
  return std::string(form.yearly ? "yearly" : "constant") + (form.classes > 1 ? " by class" : "");
}

// The fields `year` and `class` of an asymptote, where the model has them.
Row year_and_class(const Grid& grid, const Options& options, Form form, int in_class, int year_index) {
  return {{"year", form.yearly ? Cell(grid.first_year + year_index) : Cell()},
          {"class", form.classes > 1 ? Cell(class_name(options, in_class)) : Cell()}};
}

const char* name_of(Status status) {
  constexpr std::array kNames{"estimated", "bound", "common", "borrowed", "unknown", "impossible"};
  return kNames[static_cast<int>(status)];
}

// The value as a share of `maxLength`; absent without that option.
Cell limitation(const Options& options, double length) {
  return options.max_length ? Cell(length / *options.max_length) : Cell();
}

// A length is not negative. NaN stays NaN.
double two_sd_below(double mean, double sd) { return std::max(mean - 2 * sd, 0.0); }

Cell effective_parameters_of(const Estimates& model) {
  return model.effective_parameters ? Cell(*model.effective_parameters) : Cell();
}

void add_estimates(Result& result, const Analysis& analysis, const Grid& grid, const Options& options) {
  const Estimates& fit = analysis.requested();
  const bool has_effects = analysis.follows_design || grid.weighted;
  Table& table = result.table("estimates");
  const auto add = [&](const char* name, const Row& keys, const Parameter& parameter, double divisor) {
    const auto& [value, se, lower, upper] = parameter.estimate;
    table.add(Row{{"name", name}} + keys +
              columns_of(Estimate{value / divisor, se / divisor, lower / divisor, upper / divisor}) +
              Row{{"designEffect", has_effects ? Cell(parameter.design_effect) : Cell()},
                  {"status", name_of(parameter.status)}});
    if (parameter.status != Status::kImpossible) return;
    result.table("impossibleValues").add(Row{{"name", name}} + keys + Row{{"value", parameter.withheld / divisor}});
  };
  const auto add_asymptotes = [&](const char* name, Parameter Pair::*part, double divisor) {
    for (int in_class = 0; in_class < fit.form.classes; ++in_class) {
      for (std::size_t year = 0; year < fit.asymptotes[in_class].size(); ++year) {
        add(name, year_and_class(grid, options, fit.form, in_class, year), fit.asymptotes[in_class][year].*part,
            divisor);
      }
    }
  };
  const auto add_starts = [&](const char* name, Parameter Pair::*part) {
    for (std::size_t i = 0; i < fit.starts.size(); ++i) {
      const int cell = grid.cohorts[i].start;
      add(name, {{"year", grid.year(cell)}, {"age", grid.age(cell)}}, fit.starts[i].*part, 1);
    }
  };
  add("K", {{"year", {}}, {"age", {}}, {"class", {}}}, fit.k, 1);
  add_asymptotes("asymptote", &Pair::mean, 1);
  add_asymptotes("asymptoteVariance", &Pair::variance, 1);
  if (const auto& most = options.max_length) {
    add_asymptotes("limitation", &Pair::mean, *most);
    add_asymptotes("limitationVariance", &Pair::variance, *most * *most);
  }
  add_starts("startMean", &Pair::mean);
  add_starts("startVariance", &Pair::variance);
}

// Each model is tested against the one before it.
void add_models(Table& table, const Analysis& analysis, const Grid& grid, const Options& options) {
  const std::vector<Estimates>& models = analysis.models;
  std::vector<double> deltas(models.size());
  for (const inference::Rank& rank : inference::rank_models(models, [](const Estimates& model) { return model.aic(); }))
    deltas[rank.model] = rank.delta;
  for (std::size_t i = 0; i < models.size(); ++i) {
    const Estimates& model = models[i];
    Row row{{"model", name_of(model.form)},
            {"K", model.k.estimate.value},
            {"logLik", model.log_likelihood},
            {"parameters", model.parameters},
            {"effectiveParameters", effective_parameters_of(model)},
            {"aic", model.aic()},
            {"deltaAic", deltas[i]}};
    if (const auto& test = analysis.tests[i]) {
      const int df = model.parameters - models[i - 1].parameters;
      row = row +
            Row{{"against", name_of(models[i - 1].form)}, {"chiSquared", test->statistic}, {"df", df}, {"p", test->p}};
    }
    const bool jumps = model.form.classes > 1 && options.classes_by == ClassesBy::kLength;
    table.add(row + Row{{"approximate", (grid.weighted && !analysis.follows_design) || jumps},
                        {"converged", model.converged}});
  }
}

// A constant asymptote is repeated for each year, so that the models line up.
void add_asymptotes(Table& table, const Estimates& model, const Grid& grid, const Options& options) {
  for (int in_class = 0; in_class < model.form.classes; ++in_class) {
    for (int year = 0; year + 1 < grid.years; ++year) {
      const Pair& pair = model.asymptote(in_class, year);
      const Estimate& asymptote = pair.mean.estimate;
      const double spread = long_run_spread(model, pair);
      table.add(Row{{"model", name_of(model.form)}} +
                year_and_class(grid, options, {true, model.form.classes}, in_class, year) +
                Row{{"asymptote", asymptote.value},
                    {"lower", asymptote.lower},
                    {"upper", asymptote.upper},
                    {"spread", spread},
                    {"spreadLower", two_sd_below(asymptote.value, spread)},
                    {"spreadUpper", asymptote.value + 2 * spread},
                    {"limitation", limitation(options, asymptote.value)},
                    {"status", name_of(pair.mean.status)}});
    }
  }
}

// Both variances are averaged over the same years: those in which both are known.
void add_classes(Table& table, const Estimates& fit, const Estimates& pooled, const Options& options) {
  for (int in_class = 0; in_class < fit.form.classes; ++in_class) {
    Moments asymptote;
    Moments with_classes;
    Moments without;
    for (std::size_t year = 0; year < fit.asymptotes[in_class].size(); ++year) {
      const Pair& pair = fit.asymptote(in_class, year);
      const double shared = pooled.asymptote(0, year).variance.estimate.value;
      if (std::isnan(pair.mean.estimate.value + pair.variance.estimate.value + shared)) continue;
      asymptote.add(pair.mean.estimate.value);
      with_classes.add(pair.variance.estimate.value);
      without.add(shared);
    }
    const auto mean = [](const Moments& moments) { return moments.weight > 0 ? moments.mean : kNone; };
    table.add({{"class", class_name(options, in_class)},
               {"asymptote", mean(asymptote)},
               {"asymptoteVariance", mean(with_classes)},
               {"varianceWithoutClasses", mean(without)},
               {"varianceRatio", mean(with_classes) / mean(without)}});
  }
}

void add_cells(Table& table, const std::vector<FittedCell>& cells, const Grid& grid) {
  constexpr std::array kBases{"sampled", "projected", "back-calculated", "common", "unknown"};
  for (int i = 0; i < grid.size(); ++i) {
    const FittedCell& cell = cells[i];
    const Observed& observed = grid.cells[i];
    const double sd = std::sqrt(cell.variance);
    const double variance = observed.lengths.squares / observed.lengths.weight * observed.fish / (observed.fish - 1);
    table.add({{"year", grid.year(i)},
               {"age", grid.age(i)},
               {"cohort", grid.birth_year(i)},
               {"n", observed.fish},
               {"observedMean", observed.fish > 0 ? grid.unit * observed.lengths.mean : kNone},
               {"observedSd", observed.fish > 1 ? grid.unit * std::sqrt(variance) : kNone},
               {"mean", cell.mean},
               {"variance", cell.variance},
               {"sd", sd},
               {"spreadLower", two_sd_below(cell.mean, sd)},
               {"spreadUpper", cell.mean + 2 * sd},
               {"residual", cell.residual},
               {"basis", kBases[static_cast<int>(cell.basis)]}});
  }
}

// A row a year and a column an age.
void add_wide(Table& means, Table& sds, const std::vector<FittedCell>& cells, const Grid& grid) {
  Row row{{"year", {}}};
  for (int age = 0; age < grid.ages; ++age) row.push_back({"age" + show(grid.first_age + age), {}});
  for (int first = 0; first < grid.size(); first += grid.ages) {
    row[0].cell = grid.year(first);
    for (int age = 0; age < grid.ages; ++age) row[age + 1].cell = cells[first + age].mean;
    means.add(row);
    for (int age = 0; age < grid.ages; ++age) row[age + 1].cell = std::sqrt(cells[first + age].variance);
    sds.add(row);
  }
}

void add_fish(Result& result, const Analysis& analysis, const Sample& sample, const Grid& grid) {
  Table& fish = result.table("fish");
  for (const auto& [cell, length, count] : analysis.bins) {
    fish.add({{"cohort", grid.birth_year(cell)}, {"age", grid.age(cell)}, {"length", length}, {"count", count}});
  }
  report_outliers(result, sample, analysis.outliers, [&](const inference::Outlier& outlier) {
    const auto value = [&](const char* role) { return Field{role, sample.values(role)[outlier.index]}; };
    return Row{value("year"), value("age"), value("length"), {"distance", outlier.residual}};
  });
}

void add_histograms(Table& table, const std::vector<HistogramBar>& bars, const Grid& grid) {
  for (const auto& [cell, from, to, observed, fitted] : bars) {
    table.add({{"year", grid.year(cell)},
               {"age", grid.age(cell)},
               {"from", from},
               {"to", to},
               {"observedShare", observed},
               {"fittedShare", fitted}});
  }
}

}  // namespace

std::string class_name(const Options& options, std::size_t in_class) {
  const std::string by = options.classes_by == ClassesBy::kAge ? "age " : "length ";
  const std::vector<double>& bounds = options.bounds;
  if (in_class == 0) return by + "up to " + show(bounds[0], 10);
  const std::string over = by + "over " + show(bounds[in_class - 1], 10);
  return in_class == bounds.size() ? over : over + " up to " + show(bounds[in_class], 10);
}

Result result_of(const Analysis& analysis, const Sample& sample, const Grid& grid, const Options& options) {
  const Estimates& fit = analysis.requested();
  const std::vector<Estimates>& models = analysis.models;
  const auto& suggested = analysis.suggested_ages;
  Result result;
  result.converged = fit.converged;
  result.statistics = {{"n", fish_in(grid)},
                       {"years", sampled_years(grid).size()},
                       {"logLik", fit.log_likelihood},
                       {"parameters", fit.parameters},
                       {"effectiveParameters", effective_parameters_of(fit)},
                       {"aic", fit.aic()},
                       {"dispersion", analysis.dispersion_df >= 1 ? Cell(analysis.dispersion) : Cell()},
                       {"outliers", analysis.outliers.size()},
                       {"suggestedMinAge", suggested ? Cell(suggested->youngest) : Cell()},
                       {"suggestedMaxAge", suggested ? Cell(suggested->oldest) : Cell()}};
  add_estimates(result, analysis, grid, options);
  for (const auto& [cell, is_mean, value] : analysis.impossible_cells) {
    result.table("impossibleValues")
        .add({{"name", is_mean ? "mean" : "sd"}, {"year", grid.year(cell)}, {"age", grid.age(cell)}, {"value", value}});
  }
  add_covariate_tables(result, analysis, grid, options);
  if (models.size() > 1) add_models(result.table("models"), analysis, grid, options);
  if (fit.form.classes > 1) add_classes(result.table("classes"), fit, models[models.size() - 2], options);
  for (const Estimates& model : models) add_asymptotes(result.table("asymptotes"), model, grid, options);
  add_cells(result.table("cells"), analysis.cells, grid);
  if (models.size() > 1) add_cells(result.table("constantCells"), analysis.constant_cells, grid);
  Table& means = result.table("meanLength");
  add_wide(means, result.table("sdLength"), analysis.cells, grid);
  add_fish(result, analysis, sample, grid);
  add_histograms(result.table("histograms"), analysis.histograms, grid);
  result.warnings = warnings_about(analysis, sample, grid, options);
  if (sample.has("covariate")) warn_of_covariate(result.warnings, analysis, sample, grid, options);
  return result;
}

void report_sampling(Result& result, const Design& design, const Sample& sample, const Grid& grid) {
  report_design(result, design.sampling, sample, design.aged_units);
  if (sample.has("cluster")) warn_of_lone_clusters(result.warnings, design, sample.roles.at("cluster"), grid);
}

void report_jackknife(Result& result, const std::vector<Refit>& refits, const Model& fitted, const Options& options) {
  const Grid& grid = *fitted.grid;
  const Layout& layout = fitted.layout;
  const std::vector<int> years = sampled_years(grid);
  std::vector<std::string> failed;
  for (std::size_t i = 0; i < refits.size(); ++i) {
    const Refit& refit = refits[i];
    const Row omitted{{"omitted", grid.first_year + years[i]}};
    result.table("jackknifeFits").add(omitted + Row{{"K", refit.k}, {"converged", refit.converged}});
    if (refit.failed()) {
      failed.push_back(show(grid.first_year + years[i]));
      continue;
    }
    for (int in_class = 0; in_class < layout.form.classes; ++in_class) {
      for (int year = 0; year < layout.periods(); ++year) {
        const Parameter& asymptote = refit.asymptotes[in_class][year].mean;
        result.table("jackknife")
            .add(omitted + year_and_class(grid, options, layout.form, in_class, year) +
                 Row{{"asymptote", asymptote.estimate.value},
                     {"limitation", limitation(options, asymptote.estimate.value)},
                     {"status", name_of(asymptote.status)}});
      }
    }
  }
  warn_of_failed_refits(result.warnings, failed);
}

}  // namespace annuli::cohort
