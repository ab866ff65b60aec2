#include "methods/cohort/estimates.hpp"

#include <cmath>

#include "inference/wald.hpp"
#include "methods/cohort/likelihood.hpp"
#include "numerics/dot.hpp"

namespace annuli::cohort {
namespace {

using Vector = std::vector<double>;

// A function of the parameters.
struct Quantity {
  double value = 0;
  Vector gradient;
  Status status = Status::kEstimated;
};

// The inverse of an information matrix, or with sampling weights or a design the sandwich estimator (White 1982).
struct Uncertainty {
  SkylineFactor information;
  std::optional<Skyline> scores;
  const ScoreVariance* design;  // Takes the place of `scores`.
  double level;
  double critical_value = kNone;  // The half-width of an interval, in standard errors, without a design.
  Vector with_retention;          // The covariance of each parameter with r.

  Vector covariances(const Vector& gradient) const {
    const Vector solved = information.solve(gradient);
    if (design != nullptr) return information.solve(design->times(solved));
    return scores ? information.solve(scores->times(solved)) : solved;
  }
  double se(const Vector& gradient) const { return std::sqrt(std::max(0.0, dot(gradient, covariances(gradient)))); }
  double critical_value_for(const Vector& gradient) const {
    if (design == nullptr) return critical_value;
    return inference::student_critical_value(level, design->df_along(information.solve(gradient)));
  }
  double design_effect(const Vector& gradient, double se) const {
    return design != nullptr || scores ? se * se / dot(gradient, information.solve(gradient)) : kNone;
  }
};

// Student's t, scaled up because maximum likelihood divides a sum of squares by the fish, not the degrees of freedom.
double adjusted_t(double level, double fish, double df) {
  return inference::student_critical_value(level, df) * std::sqrt(fish / df);
}

bool is_on_bound(const Model& model, int index) {
  return model.values[index] == model.lower[index] || model.values[index] == model.upper[index];
}

Quantity parameter_at(const Model& model, int index) {
  Quantity quantity{model.values[index], Vector(model.layout.size)};
  quantity.gradient[index] = 1;
  if (is_on_bound(model, index)) quantity.status = Status::kBound;
  return quantity;
}

// Fisher's information says what is determined, and serves for the variances: those on a bound count as free in it,
// since other data would move them off it.
Uncertainty expected_uncertainty(const Model& model, const std::vector<State>& states, double level,
                                 const std::optional<ScoreVariance>& design) {
  Uncertainty uncertainty{expected_information(model, states), std::nullopt, design ? &*design : nullptr, level};
  if (model.grid->weighted && !design) uncertainty.scores = curvature_of(model, states, Curvature::kScores);
  const double fish = fish_in(*model.grid);
  uncertainty.critical_value = adjusted_t(level, fish, std::max(1.0, fish - uncertainty.information.rank()));
  return uncertainty;
}

// For K and the means, the observed information, which also sees how far the lengths are from normal. It does not
// exist on a kink, or with K on a bound.
Uncertainty observed_uncertainty(const Model& model, const std::vector<State>& states, Uncertainty uncertainty) {
  std::vector<bool> held(model.layout.size);
  for (int i = 0; i < model.layout.size; ++i) held[i] = is_on_bound(model, i) || !uncertainty.information.solves_for(i);
  if (model.shrink && !held.back()) {
    SkylineFactor observed(curvature_of(model, states, Curvature::kObserved), held);
    if (observed.rank() == std::count(held.begin(), held.end(), false)) uncertainty.information = std::move(observed);
  }
  uncertainty.with_retention = uncertainty.covariances(parameter_at(model, model.layout.retention()).gradient);
  return uncertainty;
}

struct Uncertainties {
  Uncertainty of_variances;
  Uncertainty of_means;
  Vector cell_variances;

  bool determine(const Quantity& quantity) const { return of_variances.information.determines(quantity.gradient); }
};

// The g (power 1) or q (power 2) that, in each of these years, would have the same effect as their own values: the
// mean weighted by r^(power * years still to come).
Quantity common_value(const Model& model, int in_class, int from, int to, int power) {
  if (from == to) return parameter_at(model, model.layout.step(from, in_class) + power - 1);
  const auto index = [&](int year) { return model.layout.step(year, in_class) + power - 1; };
  Quantity common{0, Vector(model.layout.size), Status::kCommon};
  double total = 0;
  for (int year = from; year <= to; ++year) {
    total += common.gradient[index(year)] = std::pow(model.retention(), power * (to - year));
  }
  for (int year = from; year <= to; ++year) {
    common.value += (common.gradient[index(year)] /= total) * model.values[index(year)];
  }
  for (int year = from; year <= to; ++year) {
    common.gradient.back() += common.gradient[index(year)] * power * (to - year) / model.retention() *
                              (model.values[index(year)] - common.value);
  }
  return common;
}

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
      for (int year = from; year <= to; ++year) (power == 1 ? years[year].mean : years[year].variance) = found;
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
