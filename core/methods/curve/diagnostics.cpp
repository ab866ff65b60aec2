#include "methods/curve/diagnostics.hpp"

#include <algorithm>

#include "methods/curve/likelihood.hpp"
#include "numerics/distributions.hpp"

namespace annuli::curve {
namespace {

// The share of samples from the model that show an outlier.
constexpr double kFalseAlarms = 0.1;
// In a larger sample no single fish pulls the curve enough to hide itself.
constexpr double kMostFishForLeverage = 2000;

// With misread ages, a fish is set against the curve at its likeliest true age.
std::vector<double> likeliest_ages(const Fit& fit, std::size_t group) {
  if (!fit.model.observation || !fit.model.observation->readings) return {};
  const Likelihood likelihood(fit.model, fit.optimum.coordinates, fit.optimum.nuisance);
  GroupLikelihood own = likelihood.of_group(group);
  std::vector<double> ages;
  for (const Record& record : fit.model.parts[group].records) ages.push_back(own.likeliest_age(record));
  return ages;
}

std::vector<FishPoint> points_of(const Fit& fit, const Data& data, const Scatter& scatter) {
  const Errors errors = fit.model.design.errors;
  std::vector<FishPoint> points;
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    const GroupCurve curve = fit.curve(group);
    const std::vector<Record>& records = data.of_means ? data.groups[group].means : data.groups[group].records;
    const std::vector<double> true_ages = likeliest_ages(fit, group);
    double fitted = 0;
    double sigma = 0;
    double last_age = NAN;
    for (std::size_t i = 0; i < records.size(); ++i) {
      const Record& record = records[i];
      if (const double age = true_ages.empty() ? record.age : true_ages[i]; age != last_age) {
        const double length = curve.length(last_age = age).value;
        const std::optional<CaughtAtAge> caught = scatter.caught(group, length);
        fitted = caught ? caught->centre : length;
        sigma = scatter.sigma(group, length);
      }
      const double spread = data.of_means ? sigma / std::sqrt(record.count) : sigma;
      // Under lognormal errors the curve is the median, which lies below the mean.
      const double expected =
          data.of_means && errors == Errors::kLognormal ? fitted * std::exp(sigma * sigma / 2) : fitted;
      const double residual = is_exact(fit) ? 0 : residual_of(record.length, expected, errors) / spread;
      points.push_back({group, record.age, record.length, record.count, fitted, residual});
    }
  }
  return points;
}

// Sigma is that of the population, whose fish may scatter less or more than the aged ones. Gives the ratio.
double standardise(std::vector<FishPoint>& points, const Fit& fit) {
  double squares = 0;
  for (const FishPoint& point : points) squares += point.count * point.residual * point.residual;
  if (squares == 0) return 1;
  const double scale = std::sqrt(squares / fit.df());
  for (FishPoint& point : points) point.residual /= scale;
  return scale;
}

std::vector<FishPoint> merged(std::vector<FishPoint> points, const Scales& scales, std::size_t most) {
  const auto square_of = [&](const FishPoint& point, int squares) {
    return square_key(point.group, std::lround((point.age - scales.youngest) / scales.span * squares),
                      static_cast<std::uint64_t>(point.length / scales.longest * squares));
  };
  return merged_on_grid(std::move(points), most,
                        {&FishPoint::age, &FishPoint::length, &FishPoint::fitted, &FishPoint::residual}, square_of);
}

// Every fish of a small sample; of a large one, fish evenly spaced along the normal axis, the extremes included.
std::vector<QuantilePoint> quantiles_of(const std::vector<FishPoint>& points, double n) {
  std::vector<std::pair<double, double>> sorted;
  sorted.reserve(points.size());
  for (const FishPoint& point : points) sorted.emplace_back(point.residual, point.count);
  std::sort(sorted.begin(), sorted.end());

  const auto expected_at = [n](double rank) { return normal_quantile(std::min((rank + 0.5) / n, 1 - 1e-16)); };
  constexpr int kMost = 300;
  const int count = static_cast<int>(std::min<double>(n, kMost));
  std::vector<QuantilePoint> quantiles;
  std::size_t next = 0;
  double passed = sorted[0].second;
  double last_rank = -1;
  for (int i = 0; i < count; ++i) {
    const double rank = n <= kMost ? i : std::floor(n * normal_cdf(expected_at(0) * (1 - 2.0 * i / (kMost - 1))));
    if (rank == last_rank) continue;
    last_rank = rank;
    while (passed <= rank && next + 1 < sorted.size()) passed += sorted[++next].second;
    quantiles.push_back({expected_at(rank), sorted[next].first});
  }
  return quantiles;
}

// Of one fish at the point's age.
double leverage_of(const FishPoint& point, const Fit& fit, const Covariance& covariance, double sigma) {
  const double spread = fit.model.design.errors == Errors::kNormal ? sigma : sigma * point.fitted;
  return std::pow(covariance.random_sample_se(point.group, fit.curve(point.group).length(point.age)) / spread, 2);
}

// The points are tested, and then the rows that they stand for are found.
std::vector<inference::Outlier> outliers_of(const std::vector<FishPoint>& points, const Fit& fit,
                                            const Covariance& covariance, const Scatter& scatter, double scale,
                                            const Data& data, const Sample& sample) {
  if (fit.df() < 2) return {};
  const double df = fit.df();
  const double threshold = inference::outlier_threshold(fit.model.fish, kFalseAlarms, df - 1);
  // Points of one age follow one another, and share their leverage.
  const FishPoint* known = nullptr;
  double leverage = 0;
  const auto of_point = [&](std::size_t index) {
    const FishPoint& point = points[index];
    const bool may_hide = fit.model.fish <= kMostFishForLeverage && std::abs(point.residual) > 1;
    if (may_hide &&
        (known == nullptr || known->group != point.group || known->age != point.age || known->fitted != point.fitted)) {
      leverage = leverage_of(point, fit, covariance, scale * scatter.sigma(point.group, point.fitted));
      known = &point;
    }
    return inference::externally_studentised(point.residual, may_hide ? leverage : 0, df);
  };
  std::map<std::array<double, 3>, double> residuals;
  for (const auto [index, residual] : inference::outliers_beyond(threshold, points.size(), of_point)) {
    const FishPoint& point = points[index];
    residuals[{point.length, point.age, static_cast<double>(data.groups[point.group].code)}] = residual;
  }
  if (residuals.empty()) return {};

  const std::vector<double>& ages = sample.values("age");
  const std::vector<double>& lengths = sample.values("length");
  const std::vector<double> codes = sample.values_or("group", 0);
  return inference::outliers_beyond(threshold, sample.size(), [&](std::size_t row) {
    const auto found = residuals.find({lengths[row], ages[row], codes[row]});
    return found == residuals.end() ? 0 : found->second;
  });
}

}  // namespace

Diagnostics diagnose(const Fit& fit, const Covariance& covariance, const Data& data, const Sample& sample,
                     const Scatter& scatter, bool brief) {
  std::vector<FishPoint> points = points_of(fit, data, scatter);
  const double scale = data.is_corrected() && !data.of_means ? standardise(points, fit) : 1;
  Diagnostics diagnostics;
  if (!data.of_means) diagnostics.outliers = outliers_of(points, fit, covariance, scatter, scale, data, sample);
  if (!brief && data.of_means) {
    std::vector<FishPoint> rows = points;
    for (FishPoint& row : rows) row.count = 1;
    diagnostics.quantiles = quantiles_of(rows, rows.size());
  } else if (!brief) {
    diagnostics.quantiles = quantiles_of(points, data.fish);
  }
  diagnostics.fish = merged(std::move(points), data.scales, most_points(brief));
  return diagnostics;
}

}  // namespace annuli::curve
