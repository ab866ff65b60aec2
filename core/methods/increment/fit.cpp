#include "methods/increment/fit.hpp"

#include <algorithm>

#include "data/messages.hpp"
#include "inference/clustered.hpp"
#include "inference/intervals.hpp"
#include "methods/increment/fabens.hpp"
#include "methods/increment/francis.hpp"
#include "methods/increment/laslett.hpp"

namespace annuli::increment {

Fit::Fit(const Tags& tags, const Options& chosen, const Grouping& grouping)
    : options(chosen), cells(cells_of(tags, grouping)) {
  // Squares and their sums stay within the range of a double.
  constexpr double kLeastScale = 1e-30;
  constexpr double kMostScale = 1e30;
  for (const double size : {cells.scales.shortest, cells.scales.longest, cells.scales.mean_liberty}) {
    if (size > kLeastScale && size < kMostScale) continue;
    throw Refusal("The lengths run from " + show(cells.scales.shortest) + " to " + show(cells.scales.longest) +
                  " and the mean time at liberty is " + show(cells.scales.mean_liberty) +
                  " years, which cannot be fitted. Check the columns.");
  }
}

std::vector<Peak> Fit::search(Terms most) const {
  if (options.model == ModelKind::kFrancis) return fit_francis(cells, options, most);
  return {is_least_squares() ? fit_fabens(cells, options) : fit_laslett(cells, options)};
}

void Fit::settle_on(Peak found) {
  peak = std::move(found);
  if (!std::isfinite(peak.log_likelihood)) {
    throw Refusal(options.fixed.empty()
                      ? "No growth of this kind comes near these lengths. Check the columns, or try another model."
                      : "No growth has the values in the option \"fixed\". Change them, or fix fewer.");
  }
  const bool francis = options.model == ModelKind::kFrancis;
  model = francis              ? francis_model(cells, options, peak.terms)
          : is_least_squares() ? fabens_model(cells, options)
                               : laslett_model(cells, options);
  maximum = inference::maximise(model->likelihood, {peak.values});
  // The phase is reported within the year.
  if (francis) maximum.point.tail(1)[0] -= std::floor(maximum.point.tail(1)[0]);
  peak.values = values_at(*model, maximum.point);
  peak.log_likelihood = maximum.log_likelihood;
  peak.converged = maximum.converged;
  covariance_ = !maximum.converged   ? maximum.covariance
                : cells.clusters > 0 ? inference::sandwich(maximum)
                : is_least_squares() ? least_squares_covariance(*model, cells, maximum)
                                     : maximum.covariance;
}

std::size_t Fit::refit_count() const {
  // Beyond these, the sandwich is as good, or the refits would take seconds.
  constexpr std::size_t kMostClusters = 200;
  const double most_work = options.model == ModelKind::kLaslett ? 5e5 : 5e6;
  double size = 0;
  for (const PairCells& pairs : cells.pairs) size += pairs.size();
  return maximum.converged && cells.clusters <= kMostClusters && size * cells.clusters <= most_work ? cells.clusters
                                                                                                    : 0;
}

inference::LocalMaximum Fit::refit(std::size_t cluster) const { return inference::refit_without(maximum, cluster); }

void Fit::record_refits(std::span<const inference::LocalMaximum> refits) {
  jackknifed =
      !refits.empty() && std::all_of(refits.begin(), refits.end(), [](const auto& refit) { return refit.converged; });
  if (jackknifed) covariance_ = inference::jackknife(maximum, refits);
}

double Fit::critical_value() const {
  if (cells.clusters > 0) return inference::student_critical_value(options.level, cells.clusters - 1.0);
  return is_least_squares() ? inference::student_critical_value(options.level, residual_df())
                            : inference::normal_critical_value(options.level);
}

Estimate Fit::estimate_of(const Reported& reported, bool profile) const {
  // A limit is then right to about a thousandth of its distance.
  constexpr double kPrecision = 0.03;
  const Link& link = reported.quantity.link;
  const Expansion at = reported.quantity.coordinate(maximum.point);
  const auto mapped = [&](double value) { return reported.function(FirstOrder<1>(value, 0)); };
  const FirstOrder<1> value = reported.function(link.value(FirstOrder<1>(at.value, 0)));
  if (!maximum.converged) return {value.value};
  const bool on_bound = at.value == link.least || at.value == link.most;
  const double se = on_bound ? kNone : covariance_.standard_error(at.gradient);
  Estimate estimate{std::isinf(se) ? kNone : value.value, se * std::abs(value.gradient[0])};

  if (!profile && !on_bound) {
    const double one_end = mapped(link.value(link.is_infinite(link.least) ? -HUGE_VAL : link.least)).value;
    const double other_end = mapped(link.value(link.is_infinite(link.most) ? HUGE_VAL : link.most)).value;
    estimate = inference::wald(estimate.value, estimate.se, critical_value());
    estimate.lower = std::max(estimate.lower, std::min(one_end, other_end));
    estimate.upper = std::min(estimate.upper, std::max(one_end, other_end));
    return estimate;
  }
  const bool by_squares = is_least_squares() && cells.clusters == 0;
  const Estimate found = inference::estimate_of(
      maximum, reported.quantity,
      {.critical_value = by_squares
                             ? inference::least_squares_critical_value(options.level, cells.pair_count, residual_df())
                             : critical_value(),
       .design = cells.clusters > 0 && !on_bound ? &covariance_ : nullptr,
       .precision = is_least_squares() ? inference::IntervalOptions().precision : kPrecision});
  const bool falls = mapped(1).gradient[0] < 0;
  estimate.lower = mapped(falls ? found.upper : found.lower).value;
  estimate.upper = mapped(falls ? found.lower : found.upper).value;
  return estimate;
}

}  // namespace annuli::increment
