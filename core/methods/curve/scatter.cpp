#include "methods/curve/scatter.hpp"

#include <algorithm>

#include "inference/wald.hpp"
#include "methods/curve/uncertainty.hpp"

namespace annuli::curve {

double residual_of(double length, double fitted, Errors errors) {
  if (errors == Errors::kNormal) return length - fitted;
  return errors == Errors::kLognormal ? std::log(length / fitted) : length / fitted - 1;
}

FishBehind fish_of_group(const Model& model, std::size_t group) {
  double fish = 0;
  for (const Record& record : model.parts[group].records) fish += record.count;
  return {fish, fish - model.per_group.count() - model.common.count() * fish / model.fish};
}

Scatter::Scatter(const Fit& fit)
    : fit_(fit),
      unit_(fit.model.design.errors == Errors::kNormal ? fit.model.scales.longest : 1),
      nuisance_(fit.model.observation ? fit.optimum.nuisance : nuisance_at(fit.model, fit.optimum.coordinates)) {
  const Model& model = fit.model;
  // Least squares divides by the degrees of freedom, where maximum likelihood divides by the fish.
  if (!model.uses_likelihood_ratio()) nuisance_[0] += std::log(model.fish / fit.df()) / 2;
  Moments variances;
  for (std::size_t group = 0; group < model.parts.size(); ++group) {
    const GroupCurve curve = fit.curve(group);
    const auto [log_sigma, log_old_cv] = log_sigmas_of(model, nuisance_, group);
    groups_.emplace_back(model, curve, log_sigma, log_old_cv);
    for (const auto& [age, lengths] : model.parts[group].cells)
      variances.add(std::pow(sigma(group, model.has_two_cvs() ? curve.length(age).value : 0), 2), lengths.weight);
  }
  overall_ = std::sqrt(variances.mean);
}

double Scatter::sigma(std::size_t group, double length) const {
  return unit_ * std::exp(groups_[group].at(CurveDual(length)).value);
}

LengthsAtAge Scatter::lengths(std::size_t group, double length) const {
  return lengths_at(fit_.model, fit_.model.centre(CurveDual(length)).value, groups_[group].at(CurveDual(length)).value);
}

std::optional<CaughtAtAge> Scatter::caught(std::size_t group, double length) const {
  const Observation* observation = fit_.model.observation.get();
  if (observation == nullptr || !observation->selectivity) return std::nullopt;
  const LengthsAtAge fish = lengths(group, length);
  const Caught caught = observation->selectivity->caught_of(fish);
  return CaughtAtAge{std::min(1.0, std::exp(caught.log_share)), caught.mean_length, fish.length_at(caught.mean)};
}

Estimate Scatter::estimate(std::size_t group, LocalPlace place, double level) const {
  // On the log scale; it allows for rounding error.
  constexpr double kNearBound = 1e-6;
  const Model& model = fit_.model;
  const auto [log_sigma, log_old_cv] = log_sigmas_of(model, nuisance_, group);
  const double log_value = place == kLogSigmaPlace ? log_sigma : log_old_cv;
  const double value = unit_ * std::exp(log_value);
  if (model.has_two_cvs() && log_value < std::log(kLeastCv) + kNearBound) return {value};
  const auto own_group = model.own_sigmas ? std::optional(group) : std::nullopt;
  if (fit_.uncertainty) {
    const int index = fit_.uncertainty->layout.place(group, place);
    return inference::wald_on_log_scale(value, value * std::sqrt(fit_.uncertainty->design(index, index)),
                                        inference::student_critical_value(level, interval_df(fit_, own_group)));
  }
  // The sum of squares over sigma squared is chi-squared.
  const auto [fish, df] = fish_behind(fit_, own_group);
  const double squares = value * value * (model.uses_likelihood_ratio() ? fish : df);
  return {value, value / std::sqrt(2 * df), std::sqrt(squares / chi_squared_quantile((1 + level) / 2, df)),
          std::sqrt(squares / chi_squared_quantile((1 - level) / 2, df))};
}

// Each group against the rest, by an F test whose degrees of freedom allow for kurtosis (Box & Andersen 1955).
std::vector<GroupScatter> unequal_scatter(const Fit& fit, const Scatter& scatter, const Data& data) {
  constexpr double kFalseAlarms = 0.01;
  // An interval that is too short by this factor holds the truth 88 times in 100, not 95.
  constexpr double kNoticeableRatio = 1.25;
  if (data.groups.size() < 2 || data.own_sigmas || is_exact(fit)) return {};
  std::vector<double> squares;
  double all_squares = 0;
  double kurtosis = 0;
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    const GroupCurve curve = fit.curve(group);
    double second = 0;
    double fourth = 0;
    double age = NAN;
    double centre = 0;
    double sigma = 0;
    for (const Record& record : data.groups[group].records) {
      if (record.age != age) {
        const double length = curve.length(age = record.age).value;
        const std::optional<CaughtAtAge> caught = scatter.caught(group, length);
        centre = caught ? caught->centre : length;
        sigma = scatter.sigma(group, length);
      }
      const double square = std::pow(residual_of(record.length, centre, fit.model.design.errors) / sigma, 2);
      second += record.count * square;
      fourth += record.count * square * square;
    }
    squares.push_back(second);
    all_squares += second;
    if (second > 0) kurtosis += fourth * std::pow(data.groups[group].fish / second, 2) / data.fish;
  }
  const double df_factor = 2 / (std::max(kurtosis, 3.0) - 1);
  std::vector<GroupScatter> unequal;
  for (std::size_t group = 0; group < squares.size(); ++group) {
    const double df = fish_of_group(fit.model, group).df;
    const double other_df = fit.df() - df;
    if (df < 1 || other_df < 1) continue;
    const double variance = squares[group] / df;
    const double tail =
        f_upper_tail(variance * other_df / (all_squares - squares[group]), df * df_factor, other_df * df_factor);
    const double ratio = std::sqrt(variance * fit.df() / all_squares);
    if (2 * std::min(tail, 1 - tail) * squares.size() < kFalseAlarms && std::max(ratio, 1 / ratio) > kNoticeableRatio)
      unequal.push_back({group, ratio});
  }
  std::stable_sort(unequal.begin(), unequal.end(), [](const GroupScatter& a, const GroupScatter& b) {
    return std::abs(std::log(a.ratio)) > std::abs(std::log(b.ratio));
  });
  return unequal;
}

}  // namespace annuli::curve
