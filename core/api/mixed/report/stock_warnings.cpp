// The warnings that only stocks have.
#include "api/mixed/warnings.hpp"
#include "inference/outliers.hpp"
#include "methods/mixed/correlation_trial.hpp"
#include "methods/mixed/scatter.hpp"

namespace annuli::mixed {
namespace {

// A ratio of standard deviations. An interval that is this many times too narrow holds the truth 81 times in 100,
// not 95.
constexpr double kHarmfulRatio = 1.5;

void warn_of_few_stocks(Report& report) {
  // With fewer, the interval of a standard deviation spans a factor of over 2.5.
  constexpr double kFewDf = 10;
  const Tagged& tagged = report.tagged();
  const auto stocks = static_cast<double>(tagged.fish.size());
  const double df = degrees_of_freedom(*report.problem().design);
  if (tagged.lengths() < 2 * stocks) {
    warn(report, "thin-stocks", Severity::kSerious,
         "The " + show(stocks) + " stocks have only " + show(tagged.lengths()) +
             " fish between them, so differences between stocks and between fish are hardly separable. Do not rely on "
             "the standard deviations or on single stocks. Check that " +
             report.sample.roles.at("id").name + " is the column of lakes or years, or merge them.");
  }
  if (df >= kFewDf) return;
  warn(report, "few-stocks", Severity::kCaution,
       "How much stocks differ is judged from only " + show(stocks) + " of them (" + show(df) +
           " degrees of freedom), however many fish each has. The standard deviations tend to be too small, and the "
           "pooled estimates too much alike; the intervals are widened for that, so read them before the estimates. " +
           (report.options.ranked ? "AIC also favours predictors too readily. " : "") +
           "If only these stocks matter and each is well sampled, take them as groups in the curve method.");
}

void warn_of_own_fits(Report& report, const std::vector<OwnFit>& own_fits) {
  Names missing;
  Names open;
  for (std::size_t stock = 0; stock < own_fits.size(); ++stock) {
    const auto& estimates = own_fits[stock].estimates;
    const auto lacks_value = [](const Estimate& one) { return std::isnan(one.value); };
    const auto lacks_limit = [](const Estimate& one) { return std::isnan(one.lower + one.upper); };
    if (std::any_of(estimates.begin(), estimates.end(), lacks_value)) {
      missing.push_back(report.tag_of(stock));
    } else if (std::any_of(estimates.begin(), estimates.end(), lacks_limit)) {
      open.push_back(report.tag_of(stock));
    }
  }
  Names parts;
  if (!missing.empty())
    parts.push_back("no own estimate for " + counted(missing.size(), "stock", "stocks") + " (" + listed(missing, 5) +
                    ")");
  if (!open.empty())
    parts.push_back("an own interval without a limit for " + counted(open.size(), "stock", "stocks") + " (" +
                    listed(open, 5) + ")");
  if (parts.empty()) return;
  warn(report, "own-fit-missing", Severity::kNote,
       "Fitting each stock alone gives " + listed(parts) +
           "; the table of stocks says why. Pooled estimates there lean on the other stocks, and hold only if growth "
           "is like theirs.");
}

// Bonferroni's test of each effect against the spread of the other stocks, for a stock inflates the spread that it is
// in.
void warn_of_unusual_stocks(Report& report, const Pooling& pooling) {
  constexpr double kFalseAlarms = 1e-3;
  const auto stocks = static_cast<double>(pooling.size());
  const double df = degrees_of_freedom(*report.problem().design) - 1;
  const double threshold = inference::outlier_threshold(3 * stocks, kFalseAlarms, df);
  Names names;
  for (std::size_t stock = 0; stock < pooling.size(); ++stock) {
    const double z = pooling[stock].largest_effect;
    if (z * std::sqrt(df / (stocks - z * z)) > threshold) names.push_back(report.tag_of(stock));
  }
  if (names.empty()) return;
  warn(report, "unusual-stocks", Severity::kCaution,
       "Growth in " + listed(names) +
           " lies far outside that of the other stocks. That widens the standard deviations, so the others borrow less "
           "than they could. Check the species, the unit of length and the ageing there, or add a predictor that "
           "explains it.");
}

void warn_of_scatter(Report& report, const Pooling& pooling) {
  const Scatter scatter = scatter_of(report.solution, pooling);
  const auto sd_of = [&](const MeanSquare& square) {
    return show(std::sqrt(square.value()) * report.tagged().units.length, 2);
  };
  const bool rises = clear_ratio(scatter.old, scatter.young, kHarmfulRatio) > 0;
  if (rises || clear_ratio(scatter.young, scatter.old, kHarmfulRatio) > 0) {
    warn(report, "scatter-changes", Severity::kCaution,
         "The model has one sigma, but the youngest fish scatter by " + sd_of(scatter.young) + " and the oldest by " +
             sd_of(scatter.old) + ". The curves hold, but a stock's own and pooled intervals are too narrow for " +
             (rises ? "Linf" : "the young ages") +
             ", and chance differences there can pass for differences between stocks. For a stock that matters, "
             "compare the curve "
             "method with another kind of errors.");
  }

  const double variance = spread_of(report.problem(), report.solution.unknowns).variance;
  const MeanSquare all{variance * report.tagged().lengths(), report.tagged().lengths()};
  Names noisy;
  for (std::size_t stock = 0; stock < scatter.of_stocks.size(); ++stock) {
    const MeanSquare& own = scatter.of_stocks[stock];
    if (clear_ratio(own, all, kHarmfulRatio, static_cast<double>(scatter.of_stocks.size())) > 0) {
      noisy.push_back(report.tag_of(stock) + " (" + sd_of(own) + ")");
    }
  }
  if (!noisy.empty()) {
    warn(report, "scatter-differs", Severity::kCaution,
         "The model has one sigma, " + sd_of(all) + ", but fish scatter much more in " + listed(noisy, 5) +
             ". The pooled intervals there are too narrow; the own intervals allow for it. Look for wrong lengths, or "
             "for "
             "a mix of sexes or seasons.");
  }

  if (const double ratio = clear_ratio(scatter.of_means, scatter.within, kHarmfulRatio); ratio > 0) {
    warn(report, "means-off-curve", Severity::kCaution,
         "A stock's mean lengths at age lie " + show(ratio, 2) +
             " times as far from its curve as chance would put them, as when year classes differ, fish come in hauls, "
             "or the curve has the wrong shape. The own and pooled intervals of single stocks may be too narrow by "
             "about that "
             "factor. Those of the typical curve and the predictors count stocks, and suffer less. Compare another "
             "curve; for years, see the cohort method.");
  }
}

}  // namespace

void warn_of_stocks(Report& report, const Pooling& pooling, const std::vector<OwnFit>& own_fits) {
  warn_of_few_stocks(report);
  warn_of_own_fits(report, own_fits);
  if (!report.solution.converged) return;
  const auto lacks_interval = [](const PooledStock& stock) { return std::isnan(stock.individual.covariance.sum()); };
  if (const auto lacking = std::count_if(pooling.begin(), pooling.end(), lacks_interval); lacking > 0) {
    warn(report, "pooled-limits-missing", Severity::kCaution,
         "The pooled estimates of " + counted(lacking, "stock", "stocks") +
             " have no intervals, for the data set no bound on the typical curve or on how much stocks differ. Do not "
             "quote them. Let fewer parameters vary by stock, or try another curve.");
  }
  warn_of_unusual_stocks(report, pooling);
  warn_of_scatter(report, pooling);
}

// Between stocks a large Linf usually goes with a small K, so the correlations are tried whether or not a standard
// deviation has vanished.
void warn_of_stock_variation(Report& report, const Names& at_zero) {
  const Remedy remedy = estimate_correlations(report);
  const bool tries = !remedy.changes.empty() && report.solution.converged;
  if (const double gain = tries ? aic_gain_from_correlations(report.solution) : kNone; gain > kClearGain) {
    warn(report, "correlation-matters", at_zero.empty() ? Severity::kCaution : Severity::kSerious,
         "The model takes a stock's parameters as independent, but they go together: with correlations between them, "
         "the AIC falls by at least " +
             show(std::floor(gain)) +
             ". Without them the standard deviations and the intervals can be far too small, and thin stocks are "
             "pulled in the wrong direction. Estimate the correlations before you quote these.",
         remedy);
  }
  if (at_zero.empty()) return;
  warn(report, "sd-at-zero", Severity::kCaution,
       "The standard deviation between stocks in " + listed(at_zero) +
           " is estimated at 0, so there each stock's pooled estimate is the typical one. That does not show that "
           "stocks "
           "are alike: the one-sided interval says how much they may differ, and the pooled intervals allow for it." +
           (report.problem().model.correlated ? " It has no standard error and no correlations."
                                              : " It has no standard error."));
}

}  // namespace annuli::mixed
