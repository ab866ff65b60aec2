#include "methods/cohort/estimates.hpp"

#include <cmath>

#include "inference/wald.hpp"
#include "methods/cohort/likelihood.hpp"
#include "methods/cohort/uncertainty.hpp"
#include "numerics/dot.hpp"

namespace annuli::cohort {
namespace {

using Vector = std::vector<double>;

struct Uncertainties {
  Uncertainty of_variances;
  Uncertainty of_means;
  Vector cell_variances;

  bool determine(const Quantity& quantity) const { return of_variances.information.determines(quantity.gradient); }
};

// The likelihood lets a mean length be any number, and the parameter stands for a length.
void keep_positive(Parameter& length) {
  if (length.estimate.value <= 0) length.withhold();
  if (length.estimate.lower < 0) length.estimate.lower = 0;
}

// A = g / (1 - r). Fieller's (1954) interval for a ratio holds where K is poorly known, and may then have no limits.
Parameter asymptote_from(const Model& model, const Uncertainty& uncertainty, Quantity gain) {
  const double one_minus_r = 1 - model.retention();
  const double asymptote = gain.value / one_minus_r;
  gain.gradient.back() += asymptote;
  const double se = uncertainty.se(gain.gradient);
  const double t = uncertainty.critical_value_for(gain.gradient);
  const double t2 = t * t;
  const double square = one_minus_r * one_minus_r - t2 * uncertainty.with_retention.back();
  const double linear = t2 * dot(gain.gradient, uncertainty.with_retention);
  const double root = square > 0 ? std::sqrt(linear * linear + square * t2 * se * se) : kNone;
  const double unit = model.grid->unit;
  Parameter found{{unit * asymptote, unit * se / one_minus_r, unit * (asymptote + (linear - root) / square),
                   unit * (asymptote + (linear + root) / square)},
                  gain.status,
                  kNone,
                  uncertainty.design_effect(gain.gradient, se)};
  keep_positive(found);
  return found;
}

// By parameter: the harmonic mean variance of the fish in the cells that it directly sets, or 0 if they have none.
Vector cell_variances_of(const Model& model, const std::vector<State>& states) {
  std::vector<Moments> precisions(model.layout.size);
  for (std::size_t index = 0; index < model.grid->cohorts.size(); ++index) {
    for (int step = 0; step < model.grid->cohorts[index].cells; ++step) {
      const int cell = model.grid->cohorts[index].cell(step);
      const double fish = model.grid->cells[cell].fish;
      if (fish > 0) precisions[model.source(index, step)].add(1 / states[cell].variance, fish);
    }
  }
  Vector variances;
  for (const Moments& precision : precisions) variances.push_back(precision.weight > 0 ? 1 / precision.mean : 0);
  return variances;
}

// B = 2 q / (K (1 - r^2)). Its error is mostly that of `cell_variance`, of which q is a part, so its interval is that
// variance's on the log scale, less the part carried over from the year before.
Parameter variance_from(const Model& model, const Uncertainty& uncertainty, Quantity added, double cell_variance) {
  const double r = model.retention();
  const double k = -std::log(r);
  const double scale = model.grid->unit * model.grid->unit * 2 / (k * (1 - r * r));
  added.gradient.back() += added.value * (1 / (k * r) + 2 * r / (1 - r * r));
  const double se = uncertainty.se(added.gradient);
  const double whole = std::max(cell_variance, se);
  const double critical_value = uncertainty.critical_value_for(added.gradient);
  const auto limit = [&](double side) {
    return scale * std::max(0.0, added.value + whole * std::expm1(side * critical_value * se / whole));
  };
  return {{scale * added.value, scale * se, limit(-1), limit(1)},
          added.status,
          kNone,
          uncertainty.design_effect(added.gradient, se)};
}

// Each year alone where the data determine it, and else the shortest run of years whose common value they do.
void estimate_class(const Model& model, const Uncertainties& uncertainties, int in_class, int power,
                    std::vector<Pair>& years) {
  const int periods = model.layout.periods();
  for (int from = 0; from < periods; ++from) {
    for (int to = from; to < std::min(periods, from + model.grid->ages - 1); ++to) {
      const Quantity common = common_value(model, in_class, from, to, power);
      if (!uncertainties.determine(common)) continue;
      const Parameter found = power == 1 ? asymptote_from(model, uncertainties.of_means, common)
                                         : variance_from(model, uncertainties.of_variances, common,
                                                         uncertainties.cell_variances[model.layout.step(to, in_class)]);
      for (int year = from; year <= to; ++year) {
        (power == 1 ? years[year].mean : years[year].variance) = found;
        if (power == 1) years[year].steps = to - from + 1;
      }
      from = to;
      break;
    }
  }
}

Parameter on_log_scale(double value, double se, double critical_value, Status status) {
  // An interval wider than this on the log scale says nothing that the plain one does not.
  constexpr double kWidestFactor = 100;
  const Estimate wald = inference::wald_on_log_scale(value, se, critical_value);
  return {wald.upper > kWidestFactor * value ? Estimate{value, se, 0, value + critical_value * se} : wald, status};
}

Pair start_of(const Model& model, const Uncertainties& uncertainties, int cohort) {
  const Uncertainty& uncertainty = uncertainties.of_means;
  const int index = model.layout.starts[cohort];
  const double unit = model.grid->unit;
  const Quantity mean = parameter_at(model, index);
  const Quantity variance = parameter_at(model, index + 1);
  // A cohort of a few fish knows its own variance poorly.
  const double fish = fish_in(*model.grid, model.grid->cohorts[cohort]);
  const bool borrowed = model.is_fixed(index + 1);
  const double least_critical_value = borrowed || fish < 2 ? 0 : adjusted_t(uncertainty.level, fish, fish - 1);
  Pair start;
  if (uncertainties.determine(mean)) {
    const double se = uncertainty.se(mean.gradient);
    const double critical_value = std::max(uncertainty.critical_value_for(mean.gradient), least_critical_value);
    start.mean = {inference::wald(unit * mean.value, unit * se, critical_value), Status::kEstimated, kNone,
                  uncertainty.design_effect(mean.gradient, se)};
    keep_positive(start.mean);
  }
  if (borrowed) {
    start.variance = {{unit * unit * variance.value}, Status::kBorrowed};
  } else if (uncertainties.determine(variance)) {
    const Uncertainty& of_variances = uncertainties.of_variances;
    const double se = of_variances.se(variance.gradient);
    const double critical_value = std::max(of_variances.critical_value_for(variance.gradient), least_critical_value);
    start.variance = on_log_scale(unit * unit * variance.value, unit * unit * se, critical_value, variance.status);
    start.variance.design_effect = of_variances.design_effect(variance.gradient, se);
  }
  return start;
}

}  // namespace

Estimates estimates_of(const Model& model, double level, const std::optional<ScoreVariance>& design) {
  const std::vector<State> states = states_of(model, model.values);
  const Uncertainty expected = expected_uncertainty(model, states, level, design);
  const Layout& layout = model.layout;
  Estimates estimates{layout.form, model.converged, log_likelihood(model), expected.information.rank()};
  estimates.asymptotes.assign(layout.form.classes, std::vector<Pair>(layout.periods()));
  estimates.starts.resize(layout.starts.size());
  if (!expected.information.solves_for(layout.retention())) return estimates;

  const Uncertainties uncertainties{expected, observed_uncertainty(model, states, expected),
                                    cell_variances_of(model, states)};
  const Quantity r = parameter_at(model, layout.retention());
  const Uncertainty& of_means = uncertainties.of_means;
  const double se = of_means.se(r.gradient);
  estimates.k = on_log_scale(-std::log(r.value), se / r.value, of_means.critical_value_for(r.gradient), r.status);
  estimates.k.design_effect = of_means.design_effect(r.gradient, se);
  for (int in_class = 0; in_class < layout.form.classes; ++in_class) {
    for (const int power : {1, 2})
      estimate_class(model, uncertainties, in_class, power, estimates.asymptotes[in_class]);
  }
  for (std::size_t c = 0; c < layout.starts.size(); ++c) estimates.starts[c] = start_of(model, uncertainties, c);
  return estimates;
}

double long_run_spread(const Estimates& estimates, const Pair& asymptote) {
  return std::sqrt(estimates.k.estimate.value * asymptote.variance.estimate.value / 2);
}

}  // namespace annuli::cohort
