// The tables of single stocks: `stocks`, `stockCurves`, `stockFish`, `stockPredictions` and `outliers`.
#include "api/mixed/report.hpp"
#include "api/mixed/warnings.hpp"
#include "api/outliers.hpp"
#include "methods/mixed/estimates.hpp"
#include "methods/mixed/scatter.hpp"
#include "numerics/summaries.hpp"

namespace annuli::mixed {
namespace {

constexpr int kStockCurveAges = 25;
constexpr std::size_t kMostStockFishRows = 200'000;

Row stock_columns(const Report& report, std::size_t stock) {
  return {{"stock", report.tag_of(stock)}, {"group", report.group_cell(report.groups.of_fish[stock])}};
}

Cell reason_of(const OwnFit& own, int parameter) {
  constexpr std::array kReasons{"",          "fewer than 3 ages", "fewer than 4 fish", "no asymptote",
                                "no growth", "not converged"};
  if (own.status != OwnFit::kFitted) return kReasons[own.status];
  const Estimate& estimate = own.estimates[parameter];
  if (std::isnan(estimate.value)) return "not identifiable";
  if (own.lost_limit[parameter]) return "limit not found";
  if (std::isnan(estimate.lower)) return std::isnan(estimate.upper) ? "no limits" : "no lower limit";
  return std::isnan(estimate.upper) ? "no upper limit" : Cell();
}

void report_parameters(Report& report, std::size_t stock, const PooledStock& pooled, const OwnFit& own,
                       double critical_value) {
  const Tagged& tagged = report.tagged();
  const Eigen::Vector3d centre = typical(report.problem().row_of(stock), report.solution.unknowns);
  for (int k = 0; k < 3; ++k) {
    // A parameter that all stocks share is the typical one, interval and all.
    const Estimate estimate =
        report.problem().model.random[k]
            ? natural_estimate(tagged.units, k, pooled.individual.parameters[k],
                               std::sqrt(pooled.individual.covariance(k, k)), critical_value)
            : typical_estimates(report.solution, report.problem().row_of(stock), report.critical_value)[k].estimate;
    report.result.table("stocks").add(stock_columns(report, stock) +
                                      Row{{"parameter", parameter_name(report.curve(), k)},
                                          {"fish", tagged.total_of(tagged.fish[stock]).fish},
                                          {"ages", tagged.fish[stock].count},
                                          {"own", own.estimates[k].value},
                                          {"ownLower", own.estimates[k].lower},
                                          {"ownUpper", own.estimates[k].upper}} +
                                      columns_of(estimate) +
                                      Row{{"typical", natural_estimate(tagged.units, k, centre[k], 0, 0).value},
                                          {"shrinkage", pooled.shrinkage[k]},
                                          {"reason", reason_of(own, k)}});
  }
}

void report_curves(Report& report, std::size_t stock, const Individual& pooled, const OwnFit& own,
                   const Predictor& predictor) {
  const Tagged& tagged = report.tagged();
  const Eigen::Vector3d centre = typical(report.problem().row_of(stock), report.solution.unknowns);
  const Eigen::Vector3d alone(own.parameters.data());
  const Row key = stock_columns(report, stock);
  const auto row_at = [&](double age) {
    const auto length_by = [&](const Eigen::Vector3d& parameters) {
      return tagged.units.length * length_at(report.solution.curve(), parameters, tagged.units.scaled_age(age));
    };
    const Estimate length = predictor.length(pooled, tagged.units.scaled_age(age)).length;
    return key + Row{{"age", age},
                     {"length", length.value},
                     {"lower", length.lower},
                     {"upper", length.upper},
                     {"own", alone.allFinite() ? length_by(alone) : kNone},
                     {"typical", length_by(centre)}};
  };
  for (const double age : evenly_spaced(tagged.youngest, tagged.oldest, kStockCurveAges)) {
    report.result.table("stockCurves").add(row_at(tagged.units.user_age(age)));
  }
  for (const double age : report.options.ages) report.result.table("stockPredictions").add(row_at(age));
}

// Gives whether it listed them all.
bool report_members(Report& report, std::size_t stock, std::size_t most) {
  const AgeCell total = report.tagged().total_of(report.tagged().fish[stock]);
  const std::vector<double>& ages = report.sample.values("age");
  const std::vector<double>& lengths = report.sample.values("length");
  std::vector<std::pair<std::uint32_t, double>> alike;  // A row, and the fish of its age and length.
  for (const std::uint32_t row : std::span(report.tagged().members).subspan(total.first, total.rows)) {
    if (alike.empty() || ages[alike.back().first] != ages[row] || lengths[alike.back().first] != lengths[row]) {
      alike.emplace_back(row, 0);
    }
    alike.back().second += report.sample.value_or("count", row, 1);
  }
  Table& table = report.result.table("stockFish");
  for (const std::size_t index : annuli::thinned(alike.size(), most)) {
    const auto [row, count] = alike[index];
    table.add({{"stock", report.tag_of(stock)}, {"age", ages[row]}, {"length", lengths[row]}, {"count", count}});
  }
  return alike.size() <= most;
}

void report_outlying_fish(Report& report) {
  std::vector<std::uint32_t> lines;
  double fish = 0;
  for (const auto [row, stock, fitted] : outlying_fish(report.sample, report.solution)) {
    lines.push_back(report.sample.lines[row]);
    fish += report.sample.value_or("count", row, 1);
    if (lines.size() > kMostListedOutliers) continue;
    report.result.table("outliers")
        .add({{"line", lines.back()},
              {"stock", report.tag_of(stock)},
              {"age", report.sample.values("age")[row]},
              {"length", report.sample.values("length")[row]},
              {"fitted", fitted}});
  }
  if (lines.empty()) return;
  warn(report, "outliers", severity_of_outliers(fish, report.tagged().lengths()),
       counted(fish, "fish lies", "fish lie") + " far from the curve of " + (fish == 1 ? "its" : "their") +
           " stock: " + listed_lines(lines) +
           ". Such lengths are in the fit, and pull a thin stock most. Check them against your records, and exclude a "
           "row only if it is wrong.");
}

}  // namespace

void report_stocks(Report& report, const std::vector<OwnFit>& own_fits) {
  const Pooling pooling = pooling_of(report.solution);
  const double critical_value = critical_value_within(report.problem(), report.options.level);
  const Predictor predictor(report.solution, critical_value);
  const std::size_t most = std::min(report.options.listed_fish, 1 + kMostStockFishRows / pooling.size());
  std::size_t capped = 0;
  report_effects(report, pooling, own_fits);
  for (std::size_t stock = 0; stock < pooling.size(); ++stock) {
    report_parameters(report, stock, pooling[stock], own_fits[stock], critical_value);
    report_curves(report, stock, pooling[stock].individual, own_fits[stock], predictor);
    if (most > 0 && !report_members(report, stock, most)) ++capped;
  }
  // Every result has these tables of tagged fish.
  for (const char* name : {"asymptotes", "fish", "lengths"}) report.result.table(name);
  warn_of_stocks(report, pooling, own_fits);
  report_outlying_fish(report);
  if (capped == 0) return;
  warn(report, "fish-capped", Severity::kNote,
       "All fish are in the fit, but for " + counted(capped, "stock", "stocks") + " only an even sample of " +
           show(most) + " different ages and lengths is listed and drawn.");
}

}  // namespace annuli::mixed
