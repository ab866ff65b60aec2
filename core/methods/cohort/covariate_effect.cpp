#include "methods/cohort/covariate_effect.hpp"

#include <cmath>

#include "inference/meta_regression.hpp"
#include "methods/cohort/uncertainty.hpp"
#include "numerics/summaries.hpp"

namespace annuli::cohort {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using inference::MetaRegression;

// Of the checks for a trend and for autocorrelation.
constexpr double kCheckSignificance = 0.05;

// The asymptotes of one class that enter the regression.
struct AsymptoteSeries {
  VectorXd asymptotes;
  MatrixXd shares;  // Of each step, a column, in each asymptote.
  VectorXd covariate;
  VectorXd years;
  // The covariances of the gains g and the retention r, over (1 - r)^2 and in the user's unit.
  MatrixXd of_gains;
  VectorXd with_retention;
  double of_retention;

  // A = g / (1 - r) has the error (dg + A dr) / (1 - r), here at these values of A.
  MatrixXd covariance_at(const VectorXd& values) const {
    const MatrixXd cross = (with_retention + of_retention / 2 * values).lazyProduct(values.transpose());
    return of_gains + cross + cross.transpose();
  }

  // The covariance of u over tau^2, if it is a first-order autoregression.
  MatrixXd between_years(double autocorrelation) const {
    MatrixXd steps(shares.cols(), shares.cols());
    for (int i = 0; i < steps.rows(); ++i) {
      for (int j = 0; j <= i; ++j) steps(i, j) = steps(j, i) = std::pow(autocorrelation, i - j);
    }
    return MatrixXd(shares.lazyProduct(steps)).lazyProduct(shares.transpose());
  }
};

StepUse use_of(const Pair& asymptote, bool shrink, bool has_covariate) {
  const Status status = asymptote.mean.status;
  if (status == Status::kUnknown) return StepUse::kUnknown;
  if (status == Status::kImpossible) return StepUse::kImpossible;
  if (!shrink && status == Status::kEstimated && asymptote.variance.status == Status::kCommon) return StepUse::kAssumed;
  return has_covariate ? StepUse::kUsed : StepUse::kNoCovariate;
}

void choose_points(CovariateEffect& effect, const std::vector<Pair>& asymptotes, const std::vector<double>& covariate,
                   bool shrink) {
  for (int from = 0; from < static_cast<int>(asymptotes.size()); from += asymptotes[from].steps) {
    const int steps = asymptotes[from].steps;
    const auto first = covariate.begin() + from;
    const bool has_covariate = std::all_of(first, first + steps, [](double value) { return std::isfinite(value); });
    effect.uses.insert(effect.uses.end(), steps, use_of(asymptotes[from], shrink, has_covariate));
    if (effect.uses.back() == StepUse::kUsed) effect.points.push_back({from, from + steps - 1, 0});
  }
}

AsymptoteSeries series_of(const Model& model, const Uncertainty& uncertainty, int in_class,
                          const std::vector<CovariatePoint>& points, const std::vector<double>& covariate) {
  const auto size = static_cast<int>(points.size());
  const double unit = model.grid->unit;
  const double scale = 1 / (1 - model.retention());
  AsymptoteSeries series{VectorXd(size),
                         MatrixXd::Zero(size, model.layout.periods()),
                         VectorXd::Zero(size),
                         VectorXd::Zero(size),
                         MatrixXd(size, size),
                         VectorXd(size),
                         scale * scale * uncertainty.with_retention.back()};
  std::vector<Quantity> gains;
  for (int i = 0; i < size; ++i) {
    const Quantity& gain = gains.emplace_back(common_value(model, in_class, points[i].from, points[i].to, 1));
    series.asymptotes[i] = unit * scale * gain.value;
    for (int step = points[i].from; step <= points[i].to; ++step) {
      const double share = series.shares(i, step) = gain.gradient[model.layout.step(step, in_class)];
      series.covariate[i] += share * covariate[step];
      series.years[i] += share * step;
    }
    const std::vector<double> covariances = uncertainty.covariances(gain.gradient);
    series.with_retention[i] = unit * scale * scale * covariances.back();
    for (int j = 0; j <= i; ++j)
      series.of_gains(i, j) = series.of_gains(j, i) = std::pow(unit * scale, 2) * dot(covariances, gains[j].gradient);
  }
  return series;
}

// Centres a predictor and gives it a length of 1, so that its origin and unit cost no digits.
struct Standardiser {
  double centre;
  double length;

  explicit Standardiser(const VectorXd& values)
      : centre(values.mean()), length(std::sqrt((values.array() - centre).square().sum())) {}
  double operator()(double value) const { return (value - centre) / length; }
};

// What the regression and its checks share. The predictors are 1, the covariate and the year.
class Regressions {
 public:
  // A covariance taken at the estimates grows with their own errors, and where K is uncertain that drags the line
  // down and flattens it. So it is taken at a first line, which is fitted with the covariance at the median.
  Regressions(const AsymptoteSeries& series, double level)
      : series_(series), level_(level), scale_(series.covariate), predictors_(series.years.size(), 3) {
    predictors_.col(0).setOnes();
    predictors_.col(1) = series.covariate.unaryExpr(scale_);
    predictors_.col(2) = series.years.unaryExpr(Standardiser(series.years));
    std::vector<double> values(series.asymptotes.begin(), series.asymptotes.end());
    sampling_ = series.covariance_at(VectorXd::Constant(predictors_.rows(), quantile(values, 0.5)));
    const VectorXd first = fit(2).coefficients;
    sampling_ = series.covariance_at(first[0] * predictors_.col(0) + first[1] * predictors_.col(1));
  }

  // With the first so many predictors.
  MetaRegression fit(int predictors, double autocorrelation = 0) const {
    return inference::meta_regression(series_.asymptotes, predictors_.leftCols(predictors), sampling_,
                                      series_.between_years(autocorrelation));
  }

  TestedSlope slope_of(const MetaRegression& regression, int predictor = 1) const {
    const VectorXd weights = VectorXd::Unit(regression.coefficients.size(), predictor) / scale_.length;
    const Estimate slope = regression.combination(weights, level_);
    return {slope, regression.p_of(slope)};
  }

  Estimate asymptote_at(const MetaRegression& regression, double covariate) const {
    return regression.combination(Eigen::Vector2d(1, scale_(covariate)), level_);
  }

  double trend_correlation() const { return std::clamp(predictors_.col(1).dot(predictors_.col(2)), -1.0, 1.0); }

 private:
  const AsymptoteSeries& series_;
  double level_;
  Standardiser scale_;
  MatrixXd predictors_;
  MatrixXd sampling_;
};

void check_trend(CovariateEffect& effect, const Regressions& regressions) {
  // With less of its variance apart from the year, the covariate is the year on another scale.
  constexpr double kLeastShareApart = 1e-6;
  effect.trend_correlation = regressions.trend_correlation();
  const double shared = effect.trend_correlation * effect.trend_correlation;
  effect.has_trend = true;
  if (1 - shared < kLeastShareApart) return;
  const MetaRegression with_year = regressions.fit(3);
  effect.detrended = regressions.slope_of(with_year);
  effect.has_trend = f_upper_tail(effect.df * shared / (1 - shared), 1, effect.df) < kCheckSignificance ||
                     regressions.slope_of(with_year, 2).p < kCheckSignificance;
}

// The errors of neighbouring estimates are opposed, which hides autocorrelation from the plain residuals. So it is
// fitted beside them, in tenths, and judged by a one-sided likelihood-ratio test.
void check_autocorrelation(CovariateEffect& effect, const Regressions& regressions, const MetaRegression& plain) {
  constexpr int kGridSteps = 10;
  double to_beat = plain.log_likelihood + std::pow(normal_quantile(1 - kCheckSignificance), 2) / 2;
  for (int step = 1; step < kGridSteps; ++step) {
    const double autocorrelation = static_cast<double>(step) / kGridSteps;
    const MetaRegression regression = regressions.fit(2, autocorrelation);
    if (!(regression.log_likelihood > to_beat)) continue;
    to_beat = regression.log_likelihood;
    effect.autocorrelation = autocorrelation;
    effect.correlated = regressions.slope_of(regression);
  }
}

void regress(CovariateEffect& effect, const AsymptoteSeries& series, double level) {
  constexpr int kLinePoints = 25;
  const Regressions regressions(series, level);
  const MetaRegression regression = regressions.fit(2);
  effect.slope = regressions.slope_of(regression);
  effect.intercept = regressions.asymptote_at(regression, 0);
  for (const double value : evenly_spaced(series.covariate.minCoeff(), series.covariate.maxCoeff(), kLinePoints))
    effect.line.push_back({value, regressions.asymptote_at(regression, value)});
  effect.df = regression.df;
  const double without = regressions.fit(1).between_variance;
  effect.sd_without = std::sqrt(without);
  effect.sd_left = std::sqrt(regression.between_variance);
  if (without > 0) effect.share_explained = std::max(0.0, 1 - regression.between_variance / without);
  check_trend(effect, regressions);
  check_autocorrelation(effect, regressions, regression);
}

CovariateEffect::Outcome outcome_of(const AsymptoteSeries& series, const std::vector<CovariatePoint>& points,
                                    const Estimates& estimates, int in_class) {
  // A smaller range, as a share of the values, is rounding error.
  constexpr double kLeastRange = 1e-12;
  const auto is_unlimited = [&](const CovariatePoint& point) {
    return std::isnan(estimates.asymptotes[in_class][point.from].mean.estimate.upper);
  };
  if (estimates.k.status == Status::kBound || std::any_of(points.begin(), points.end(), is_unlimited))
    return CovariateEffect::kNoLimits;
  if (points.size() < kFewestAsymptotes) return CovariateEffect::kTooFew;
  const Standardiser scale(series.covariate);
  const bool varies = std::isnormal(scale.length) && scale.length > kLeastRange * std::abs(scale.centre);
  return varies ? CovariateEffect::kFitted : CovariateEffect::kNoVariation;
}

}  // namespace

std::vector<CovariateEffect> covariate_effects(const Model& model, const Estimates& estimates,
                                               const std::optional<ScoreVariance>& design,
                                               const std::vector<double>& covariate, double level) {
  const std::vector<State> states = states_of(model, model.values);
  const Uncertainty uncertainty =
      observed_uncertainty(model, states, expected_uncertainty(model, states, level, design));
  std::vector<CovariateEffect> effects(estimates.form.classes);
  for (int in_class = 0; in_class < estimates.form.classes; ++in_class) {
    CovariateEffect& effect = effects[in_class];
    choose_points(effect, estimates.asymptotes[in_class], covariate, model.shrink);
    const AsymptoteSeries series = series_of(model, uncertainty, in_class, effect.points, covariate);
    for (int i = 0; i < series.covariate.size(); ++i) effect.points[i].covariate = series.covariate[i];
    effect.outcome = outcome_of(series, effect.points, estimates, in_class);
    if (effect.outcome == CovariateEffect::kFitted) regress(effect, series, level);
  }
  return effects;
}

}  // namespace annuli::cohort
