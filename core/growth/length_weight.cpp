#include "growth/length_weight.hpp"

#include <map>

#include "inference/wald.hpp"

namespace annuli {
namespace {

struct WeighedFish {
  explicit WeighedFish(const Sample& given) : sample(given) {}

  const Sample& sample;
  const std::vector<double>& lengths = sample.values("length");
  const std::vector<double>& weights = sample.values("weight");
  std::vector<double> counts = sample.values_or("count", 1);
  std::vector<double> sampling_weights = sample.values_or("samplingWeight", 1);
};

// The weighted sums of a regression of y on x.
struct RegressionSums {
  double n = 0;
  double x = 0;
  double y = 0;
  double xx = 0;
  double xy = 0;
  double yy = 0;

  static RegressionSums of_point(double x, double y) { return {1, x, y, x * x, x * y, y * y}; }
  RegressionSums plus(const RegressionSums& other, double times) const {
    return {n + times * other.n,   x + times * other.x,   y + times * other.y,
            xx + times * other.xx, xy + times * other.xy, yy + times * other.yy};
  }
  double x_squares() const { return xx - x * x / n; }
  double slope() const { return (xy - x * y / n) / x_squares(); }
  double at(double where) const { return y / n + slope() * (where - x / n); }
  double mean_square() const { return std::max(0.0, yy - y * y / n - slope() * slope() * x_squares()) / n; }
};

// Leaves out each cluster in turn, or without clusters each fish. `point_of(row)` gives the sums of one fish.
template <class PointOf>
void jackknife_relation(const WeighedFish& fish, const RegressionSums& all, PointOf point_of, LengthWeight& relation) {
  // What is left has one length, but for rounding error, if its spread is below this share.
  constexpr double kLeastSpread = 1e-9;
  const double centre = all.x / all.n;
  const auto level_of = [&](const RegressionSums& sums) { return sums.at(centre) + sums.mean_square() / 2; };
  double units = 0;
  relation.level_variance = relation.power_variance = 0;
  const auto leave_out = [&](const RegressionSums& unit, double weight, double copies) {
    const RegressionSums rest = all.plus(unit, -weight);
    const double level = level_of(rest) - level_of(all);
    const double power = rest.x_squares() > kLeastSpread * all.x_squares() ? rest.slope() - all.slope() : kNone;
    relation.level_variance += copies * level * level;
    relation.covariance += copies * level * power;
    relation.power_variance += copies * power * power;
    units += copies;
  };
  std::map<double, RegressionSums> clusters;
  const std::vector<double>* codes = fish.sample.has("cluster") ? &fish.sample.values("cluster") : nullptr;
  for (const std::uint32_t row : relation.rows) {
    if (codes == nullptr) {
      leave_out(point_of(row), fish.sampling_weights[row], fish.counts[row]);
    } else {
      RegressionSums& cluster = clusters[(*codes)[row]];
      cluster = cluster.plus(point_of(row), fish.counts[row] * fish.sampling_weights[row]);
    }
  }
  for (const auto& [code, cluster] : clusters) leave_out(cluster, 1, 1);
  relation.df = units - 1;
  for (double* sum : {&relation.level_variance, &relation.covariance, &relation.power_variance})
    *sum *= relation.df / units;
}

void regress_log_weight(const WeighedFish& fish, LengthWeight& relation) {
  // Measured from the first fish, so that the sums of squares do not cancel.
  const double first_length = fish.lengths[relation.rows[0]];
  const double first_weight = fish.weights[relation.rows[0]];
  const auto point_of = [&](std::uint32_t row) {
    return RegressionSums::of_point(std::log(fish.lengths[row] / first_length),
                                    std::log(fish.weights[row] / first_weight));
  };
  RegressionSums all;
  for (const std::uint32_t row : relation.rows)
    all = all.plus(point_of(row), fish.counts[row] * fish.sampling_weights[row]);

  relation.df = relation.fish - 2;
  const double variance = all.mean_square() * relation.fish / relation.df;
  relation.sigma = std::sqrt(variance);
  relation.power = all.slope();
  relation.centre = std::log(first_length) + all.x / all.n;
  relation.level = std::log(first_weight) + all.y / all.n + variance / 2;
  relation.log_length_squares = all.x_squares() * relation.fish / all.n;
  relation.level_variance = variance / relation.fish + variance * variance / (2 * relation.df);
  relation.power_variance = variance / relation.log_length_squares;
  if (fish.sample.has("cluster") || fish.sample.has("samplingWeight"))
    jackknife_relation(fish, all, point_of, relation);
}

}  // namespace

double LengthWeight::log_weight_se(double log_length) const {
  const double offset = log_length - centre;
  return std::sqrt(level_variance + offset * (2 * covariance + offset * power_variance));
}

Estimate LengthWeight::weight_at(double length, double confidence) const {
  const double weight = std::exp(log_weight_at(std::log(length)));
  return inference::wald_on_log_scale(weight, weight * log_weight_se(std::log(length)),
                                      inference::student_critical_value(confidence, df));
}

Estimate LengthWeight::power_estimate(double confidence) const {
  return inference::wald(power, std::sqrt(power_variance), inference::student_critical_value(confidence, df));
}

std::vector<std::optional<LengthWeight>> fit_length_weight(const Sample& sample) {
  const WeighedFish fish(sample);
  const std::vector<double> codes = sample.values_or("group", 0);
  std::vector<std::optional<LengthWeight>> relations(sample.has("group") ? sample.roles.at("group").labels.size() : 1,
                                                     LengthWeight());
  for (std::uint32_t row = 0; row < sample.size(); ++row) {
    if (!(fish.weights[row] > 0 && fish.lengths[row] > 0)) continue;
    LengthWeight& relation = *relations[static_cast<std::size_t>(codes[row])];
    relation.rows.push_back(row);
    relation.fish += fish.counts[row];
    relation.shortest = std::min(relation.shortest, fish.lengths[row]);
    relation.longest = std::max(relation.longest, fish.lengths[row]);
  }
  for (std::optional<LengthWeight>& relation : relations) {
    if (relation->fish < 3 || relation->shortest == relation->longest) {
      relation.reset();
    } else {
      regress_log_weight(fish, *relation);
    }
  }
  return relations;
}

std::vector<inference::Outlier> weight_outliers(const LengthWeight& relation, const Sample& sample) {
  // The share of samples from the model that show an outlier.
  constexpr double kFalseAlarms = 0.1;
  // Scatter below this is rounding error.
  constexpr double kLeastSigma = 1e-7;
  const double df = relation.fish - 2;
  if (df < 2 || relation.sigma < kLeastSigma) return {};
  const std::vector<double>& lengths = sample.values("length");
  const std::vector<double>& weights = sample.values("weight");
  const auto studentised = [&](std::size_t index) {
    const std::uint32_t row = relation.rows[index];
    const double log_length = std::log(lengths[row]);
    const double residual =
        std::log(weights[row]) - relation.log_weight_at(log_length) + relation.sigma * relation.sigma / 2;
    return inference::externally_studentised(
        residual / relation.sigma,
        1 / relation.fish + std::pow(log_length - relation.centre, 2) / relation.log_length_squares, df);
  };
  std::vector<inference::Outlier> outliers = inference::outliers_beyond(
      inference::outlier_threshold(relation.fish, kFalseAlarms, df - 1), relation.rows.size(), studentised);
  for (inference::Outlier& outlier : outliers) outlier.index = relation.rows[outlier.index];
  return outliers;
}

}  // namespace annuli
